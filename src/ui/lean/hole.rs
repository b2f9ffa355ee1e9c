//! The parts of a view that are not fixed, and their places in the document.

use leptos::prelude::{AnyView, Mountable, Owner, Render, RenderEffect};
use leptos::tachys::view::any_view::AnyViewState;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event};

use super::Call;
use super::signal::{Memo, NodeRef, RwSignal, Signal};

pub enum Hole {
    Child(AnyView),
    Fixed(Option<String>),
    Live(Box<dyn Call<(), Option<String>>>),
    Listener(Box<dyn Call<Event, ()>>),
    Reference(NodeRef),
}

/// An attribute's value. `None` and `false` leave the attribute out.
pub trait Value {
    fn into_text(self) -> Option<String>;
}

impl Value for bool {
    fn into_text(self) -> Option<String> {
        self.then(String::new)
    }
}

impl<T: Value> Value for Option<T> {
    fn into_text(self) -> Option<String> {
        self?.into_text()
    }
}

/// A value, or a source of values.
pub trait Setting {
    fn into_hole(self) -> Hole;
}

impl<T: Value> Setting for Option<T> {
    fn into_hole(self) -> Hole {
        Hole::Fixed(self.into_text())
    }
}

impl Setting for bool {
    fn into_hole(self) -> Hole {
        Hole::Fixed(self.into_text())
    }
}

macro_rules! written {
    ($($kind:ty),*) => {
        $(impl Value for $kind {
            fn into_text(self) -> Option<String> {
                Some(self.to_string())
            }
        }

        impl Setting for $kind {
            fn into_hole(self) -> Hole {
                Hole::Fixed(self.into_text())
            }
        })*
    };
}

written!(String, &str, u16, u32, u64, usize, f64);

impl<T: Value, F: Fn() -> T + 'static> Setting for F {
    fn into_hole(self) -> Hole {
        Hole::Live(Box::new(move |()| self().into_text()))
    }
}

macro_rules! followed {
    ($($handle:ident),*) => {
        $(impl<T: Value + Clone + 'static> Setting for $handle<T> {
            fn into_hole(self) -> Hole {
                (move || self.get()).into_hole()
            }
        })*
    };
}

followed!(Memo, RwSignal, Signal);

fn apply(element: &Element, name: &str, value: Option<&str>) {
    let set = |property: &str, value: JsValue| {
        js_sys::Reflect::set(element, &property.into(), &value).map(drop)
    };
    let outcome = match (name.split_once(':'), value) {
        (Some(("class", class)), _) => {
            element.class_list().toggle_with_force(class, value.is_some()).map(drop)
        }
        (Some(("prop", "checked")), _) => set("checked", value.is_some().into()),
        (Some(("prop", property)), _) => set(property, value.unwrap_or_default().into()),
        _ if name == "inner_html" => set("innerHTML", value.unwrap_or_default().into()),
        (_, Some(value)) => element.set_attribute(name, value),
        (_, None) => element.remove_attribute(name),
    };
    outcome.unwrap_or_else(|error| web_sys::console::error_1(&error));
}

pub struct Slot {
    element: Element,
    name: &'static str,
    child: Option<AnyViewState>,
    effect: Option<RenderEffect<Option<String>>>,
    listener: Option<Closure<dyn Fn(Event)>>,
}

impl Slot {
    pub fn new(element: &Element, name: &'static str, hole: Hole) -> Self {
        let name = name.strip_prefix("on:").unwrap_or(name);
        let mut slot =
            Self { element: element.clone(), name, child: None, effect: None, listener: None };
        slot.fill(hole);
        slot
    }

    pub fn fill(&mut self, hole: Hole) {
        self.release();
        let (element, name) = (self.element.clone(), self.name);
        match (hole, &mut self.child) {
            (Hole::Child(view), Some(child)) => view.rebuild(child),
            (Hole::Child(view), child) => child.insert(view.build()).mount(&element, None),
            (Hole::Fixed(value), _) => apply(&element, name, value.as_deref()),
            (Hole::Reference(target), _) => target.set(Some(element.unchecked_into())),
            (Hole::Live(source), _) => {
                self.effect = Some(RenderEffect::new(move |before: Option<Option<String>>| {
                    let value = source.call(());
                    // The user may have changed a property meanwhile.
                    if before.as_ref() != Some(&value) || name.starts_with("prop:") {
                        apply(&element, name, value.as_deref());
                    }
                    value
                }))
            }
            (Hole::Listener(handle), _) => {
                let owner = Owner::current().unwrap_or_default();
                let listener = self
                    .listener
                    .insert(Closure::new(move |event| owner.with(|| handle.call(event))));
                drop(
                    element
                        .add_event_listener_with_callback(name, listener.as_ref().unchecked_ref()),
                );
            }
        }
    }

    fn release(&mut self) {
        self.effect = None;
        if let Some(listener) = self.listener.take() {
            drop(
                self.element.remove_event_listener_with_callback(
                    self.name,
                    listener.as_ref().unchecked_ref(),
                ),
            );
        }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.release();
    }
}
