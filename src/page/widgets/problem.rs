use leptos::prelude::*;
use motorbench_text::diagnosis::{Problem, System};
use motorbench_text::t;

/// A problem with its remedy for this operating system, and a link to its help. `children` are
/// buttons that act on it.
#[component]
pub fn ProblemNote(
    problem: Problem,
    tone: &'static str,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let system = System::of(&window().navigator().user_agent().unwrap_or_default());
    let remedy = problem.topic.and_then(|topic| topic.remedy(system));
    let link = problem
        .topic
        .map(|topic| view! { <a href=format!("#{}", topic.anchor())>{t!("app-more-help")}</a> });
    view! {
        <div class=format!("note {tone}")>
            <p>{problem.text} " " {remedy} " " {link}</p>
            {children.map(|children| view! { <div class="toolbar">{children()}</div> })}
        </div>
    }
}
