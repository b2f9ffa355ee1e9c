use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pane {
    Charts,
    Traffic,
    Export,
}

/// What is shown of the recording.
#[derive(Clone, Copy, Default)]
pub struct Panes {
    pub open: RwSignal<Option<Pane>>,
    /// What the user has written for the support report.
    pub report_note: RwSignal<String>,
}

impl Panes {
    pub fn toggle(self, pane: Pane) {
        self.open.update(|open| *open = (*open != Some(pane)).then_some(pane));
    }
}
