//! The first screen.

use leptos::prelude::*;
use motorbench::{text, web};
use motorbench_link::Family;

use crate::ui::devices;
use crate::ui::model::App;
use crate::ui::monitor::RateSetting;
use crate::ui::widgets::{Checkbox, choice};

/// Why this page cannot reach serial ports, if so.
fn serial_obstacle() -> Option<&'static str> {
    match web::serial() {
        Some(_) => None,
        None if window().is_secure_context() => Some(text::connect::no_serial()),
        None => Some(text::connect::insecure()),
    }
}

#[component]
pub fn Start() -> impl IntoView {
    let app = App::get();
    let form = app.form;
    let obstacle = serial_obstacle();
    let family = Memo::new(move |_| form.read().profile.family);
    let families =
        Family::ALL.iter().map(|family| (*family, text::label("device", family.name()).into()));
    // A bus needs its address before connecting, so its options are not hidden.
    let filled = form.get_untracked() != Default::default();
    let has_options = Memo::new(move |_| filled || form.read().profile.addresses().is_some());
    let demo = Signal::derive(move || form.read().demo);
    let problem = |problem: String| view! { <p class="note warning">{problem}</p> };
    view! {
        <section class="start">
            <h2>{text::start::headline()}</h2>
            <p class="lead">{text::start::lead()}</p>
            {obstacle.map(|obstacle| problem(obstacle.into()))}
            <div class="card">
                {choice(
                    text::start::device(),
                    families.collect(),
                    move || Some(family.get()),
                    app.connecting.into(),
                    move |family| form.write().choose(|profile| profile.family = family),
                )}
                <div class="buttons">
                    <button
                        class="primary"
                        disabled=move || app.connecting.get() || (obstacle.is_some() && !demo.get())
                        on:click=move |_| app.connect(demo.get_untracked())
                    >
                        {text::start::connect()}
                    </button>
                    <button disabled=app.connecting on:click=move |_| app.connect(true)>{text::start::demo()}</button>
                </div>
                <div role="alert">{move || app.problems.get().into_iter().map(problem).collect_view()}</div>
                <p class="hint">{text::start::only_reads()}</p>
                <details open=move || has_options.get()>
                    <summary>{text::start::options()}</summary>
                    <div class="stack">
                        {move || (devices::panel(family.get()).options)(form)}
                        <RateSetting form />
                        <Checkbox
                            label=text::start::simulate()
                            checked=demo
                            on_change=move |demo: bool| form.write().demo = demo
                        />
                    </div>
                </details>
            </div>
        </section>
    }
}
