//! Holds an action back while a field that it depends on shows text that is not in force.

use leptos::prelude::*;
use web_sys::MouseEvent;

use super::entries::{Entries, Entry};
use super::hindrance::Hindrance;
use super::scope::Scope;

/// Buttons and setpoints have one by themselves. Whatever else starts an action has to ask one.
#[derive(Clone, Copy)]
pub struct Gate {
    entries: Entries,
    /// `None` holds nothing back.
    scope: StoredValue<Option<Scope>>,
    /// A setpoint's own field does not hold it back.
    own_field: Option<&'static str>,
}

impl Gate {
    /// For an action in the scope of the calling component.
    pub fn here() -> Self {
        Self { entries: expect_context(), scope: StoredValue::new(use_context()), own_field: None }
    }

    pub(super) fn unless(self, ignores_fields: bool) -> Self {
        if ignores_fields { Self { scope: StoredValue::new(None), ..self } } else { self }
    }

    pub(super) fn ignoring(self, own_field: &'static str) -> Self {
        Self { own_field: Some(own_field), ..self }
    }

    fn obstacle(self, counts: fn(&Entry) -> bool) -> Option<Entry> {
        let scope = self.scope.get_value()?;
        self.entries.find(|entry| {
            scope.depends_on(&entry.field.scope)
                && self.own_field != Some(&entry.field.name)
                && counts(entry)
        })
    }

    /// Text that is still being typed disables nothing, or buttons would flicker with every key.
    /// [`lets_pass`](Self::lets_pass) catches that.
    pub fn hindrance(self) -> Hindrance {
        Hindrance::new(move || Some(self.obstacle(|entry| entry.is_standing)?.objection()))
    }

    fn object_to(self, counts: fn(&Entry) -> bool) -> Option<Entry> {
        let obstacle = untrack(|| self.obstacle(counts))?;
        self.entries.objection.set(Some(obstacle.objection()));
        Some(obstacle)
    }

    /// Ask right before acting. If the answer is no, the user is told why.
    pub fn lets_pass(self) -> bool {
        self.object_to(|_| true).is_none()
    }

    /// Pressing a button leaves the field before the click comes. A field that needs Enter would
    /// then drop its text and let the click pass, so it keeps the focus.
    pub(super) fn before_click(self, press: &MouseEvent) {
        let obstacle = self.object_to(|entry| entry.needs_enter || entry.refusal.is_some());
        if obstacle.is_some_and(|entry| entry.needs_enter) {
            press.prevent_default();
        }
    }

    /// The fields of this very scope show the values in force again.
    pub fn discard_entries(self) {
        let scope = self.scope.get_value();
        self.entries.discard_where(|entry| Some(&entry.field.scope) == scope.as_ref());
    }
}
