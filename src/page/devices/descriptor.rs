use leptos::prelude::*;
use motorbench_sim::Model;
use motorbench_text::form::Form;

use crate::page::state::Connection;

/// What a family's module provides.
pub struct FamilyViews {
    /// Its part of the form on the first screen.
    pub options: fn(RwSignal<Form>) -> AnyView,
    pub dashboard: fn(Connection) -> AnyView,
    /// Picks the simulator, and fills in what is known about it.
    pub demo: fn(&mut Form) -> Model,
    /// In rpm. The templates for test runs go up to it at first.
    pub gentle_speed: f64,
}
