//! Which actions depend on which fields.
//!
//! Every field and every button belongs to the scope around it. A button depends on all fields of
//! its scope, so a new form is safe without doing anything. A narrower scope only frees buttons.

use leptos::context::Provider;
use leptos::prelude::*;

use super::entries::Entries;
use crate::page::state::Device;

/// Views in different places share a scope if they give it the same name.
#[derive(Clone, PartialEq)]
pub(super) struct Scope {
    pub device: Option<Device>,
    /// Its name, after those of the scopes on whose fields it depends too.
    path: Vec<String>,
}

impl Scope {
    pub fn outermost(device: Option<Device>) -> Self {
        Self::separate(device, "")
    }

    pub fn separate(device: Option<Device>, name: &str) -> Self {
        Self { device, path: vec![name.into()] }
    }

    pub fn depends_on(&self, other: &Self) -> bool {
        self.device == other.device && self.path.starts_with(&other.path)
    }
}

/// Goes around everything.
#[component]
pub fn ScreenScope(children: Children) -> impl IntoView {
    view! {
        <Provider value=Entries::default()>
            <Provider value=Scope::outermost(None)>{children()}</Provider>
        </Provider>
    }
}

/// For all that belongs to one controller.
#[component]
pub fn DeviceScope(device: Device, children: Children) -> impl IntoView {
    view! { <Provider value=Scope::outermost(Some(device))>{children()}</Provider> }
}

/// Its buttons also depend on the fields around it. The buttons around it do not depend on its fields.
#[component]
pub fn InnerScope(name: &'static str, children: Children) -> impl IntoView {
    let mut scope: Scope = expect_context();
    scope.path.push(name.into());
    view! { <Provider value=scope>{children()}</Provider> }
}

/// It has nothing to do with the fields and buttons around it.
#[component]
pub fn SeparateScope(#[prop(into)] name: String, children: Children) -> impl IntoView {
    let scope = Scope::separate(expect_context::<Scope>().device, &name);
    view! { <Provider value=scope>{children()}</Provider> }
}
