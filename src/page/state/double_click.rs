//! A double click is one act, aimed at one control.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent};

use super::browser_events::listen;

/// A label counts as one control with the input in it, to which it passes its clicks on.
fn control_under(click: &MouseEvent) -> Option<Element> {
    let target: Element = click.target()?.dyn_into().ok()?;
    let closest = |selector| target.closest(selector).ok().flatten();
    closest("label").or_else(|| closest("button, summary, a"))
}

/// The first click can bring another control under the pointer, such as the button that confirms a
/// question. The further clicks do not reach that control, unless it is a Stop button.
pub fn keep_to_first_control() {
    let first = StoredValue::new_local(None::<Element>);
    listen("click", move |event| {
        let Some(click) = event.dyn_ref::<MouseEvent>() else { return };
        let control = control_under(click);
        let is_stray = |control: &Element| {
            first.read_value().as_ref() != Some(control) && control.matches(".stop") != Ok(true)
        };
        // The detail counts the clicks in a row. It is 0 for a key.
        if click.detail() == 1 {
            first.set_value(control);
        } else if click.detail() > 1 && control.as_ref().is_some_and(is_stray) {
            click.prevent_default();
            click.stop_propagation();
        }
    });
}
