use leptos::prelude::*;
use motorbench_text::describe::Tone;
use motorbench_text::diagnosis::{Problem, System};
use motorbench_text::t;

use super::button::Button;

/// A message. If it is about a [`Problem`] with a topic, it adds the remedy for this operating
/// system and a link to the help. `children` are buttons that act on it.
#[component]
pub fn Note(
    tone: Tone,
    #[prop(into)] says: Problem,
    /// The device that it is about.
    #[prop(optional_no_strip)]
    source: Option<String>,
    #[prop(optional, into)] on_close: Option<Callback<()>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let system = System::of(&window().navigator().user_agent().unwrap_or_default());
    let remedy = says.topic.and_then(|topic| topic.remedy(system));
    let link = says
        .topic
        .map(|topic| view! { <a href=format!("#{}", topic.anchor())>{t!("app-more-help")}</a> });
    let source = source.map(|source| view! { <b>{source} ": "</b> });
    let close = on_close
        .map(|on_press| view! { <Button label=t!("common-close") ignores_fields=true on_press /> });
    view! {
        <div class=format!("note {}", tone.class())>
            <p>{source} {says.text} " " {remedy} " " {link}</p>
            {children.map(|children| children())}
            {close}
        </div>
    }
}

/// A note that is there while `says` has something to say.
#[component]
pub fn NoteWhile(
    tone: Tone,
    #[prop(into)] says: Callback<(), Option<Problem>>,
    #[prop(optional)] source: Option<Signal<Option<String>>>,
) -> impl IntoView {
    let says = Memo::new(move |_| says.run(()));
    move || {
        let source = source.and_then(|source| source.get());
        says.get().map(|says| view! { <Note tone says source /> })
    }
}
