//! Controls that know nothing of motors.

mod choice;
mod confirm;
mod field;

use std::sync::atomic::{AtomicU32, Ordering};

pub use choice::{Checkbox, choice};
pub use confirm::Confirm;
pub use field::{NumberField, Setpoint};
use leptos::prelude::*;

/// An `id` that no other element has.
fn unique_id() -> String {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    format!("control-{}", NEXT.fetch_add(1, Ordering::Relaxed))
}

#[component]
pub fn Card(
    title: &'static str,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    view! {
        <section class=format!("card {class}")>
            <h2>{title}</h2>
            {children()}
        </section>
    }
}
