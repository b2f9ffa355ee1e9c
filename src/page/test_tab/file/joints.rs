//! Opens a file as a run for several joints.

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::Family;
use motorbench_link::run::Channel;
use motorbench_runs::{FileError, Import, JointDraft, JointLayout, Outline, Picks, is_same_name};
use motorbench_text::describe::run_file::{changes, joint_changes};

use super::opening::{Opening, Stage};
use crate::page::state::ReadError;

impl Opening {
    fn joint_names(self) -> Vec<String> {
        self.connections.devices().into_iter().map(|device| device.joint_name()).collect()
    }

    pub(super) fn knows_any<'a>(self, mut joints: impl Iterator<Item = &'a String>) -> bool {
        let known = untrack(|| self.joint_names());
        joints.any(|joint| known.iter().any(|name| is_same_name(name, joint)))
    }

    /// A plan for one motor is for the joint that it names, even if another is chosen.
    pub(super) fn take_for_other_joint(self, import: &Import) -> bool {
        let others = untrack(|| {
            let others = self.connections.devices().into_iter().filter(|it| *it != self.device);
            Vec::from_iter(others.map(|device| device.joint_name()))
        });
        let Some(name) = import.joint(&others).cloned() else { return false };
        let joint = JointDraft { name, draft: import.draft.clone() };
        self.joint_run.open(self.run_name(), vec![joint], changes(import));
        true
    }

    /// Each column that one of the connected devices could follow.
    fn joint_columns(self, outline: &Outline, picks: Picks) -> Result<JointLayout, FileError> {
        let families =
            self.connections.all.get().into_iter().filter_map(|it| it.setup.family.get());
        let channels: Vec<Channel> = families.flat_map(Family::channels).copied().collect();
        outline.joint_columns(picks, &channels, &self.joint_names()).map(JointLayout::Columns)
    }

    /// The columns, if a title is the name of a connected joint.
    pub(super) fn named_columns(self, outline: &Outline) -> Result<Option<JointLayout>, FileError> {
        let layout = untrack(|| self.joint_columns(outline, Picks::new(outline)))?;
        let is_named = matches!(&layout, JointLayout::Columns(all) if self.knows_any(all.iter().map(|it| &it.0)));
        Ok(is_named.then_some(layout))
    }

    /// How the file has several joints, by the answers so far.
    pub(super) fn offered_joints(self, family: Family) -> Option<JointLayout> {
        if self.row_questions.read().parts.is_some() {
            return Some(JointLayout::Rows(self.chosen_selection(family)?.0));
        }
        let layout = self.joint_columns(&self.outline()?, self.answers.read().picks).ok()?;
        let has_company = self.connections.devices().len() > 1;
        matches!(&layout, JointLayout::Columns(all) if all.len() > 1 && has_company)
            .then_some(layout)
    }

    /// Takes the joints that the chooser offers. From now on these titles mean no single column.
    pub(super) fn confirm_joints(self, family: Family) {
        let chosen = untrack(|| self.offered_joints(family).zip(self.outline()));
        let (Some((layout, outline)), Some(table)) = (chosen, self.answers.get_untracked().table)
        else {
            return;
        };
        if matches!(layout, JointLayout::Columns(_)) {
            self.remembered.change(|chosen| chosen.remember(family, &outline, None));
        }
        self.import_joints(table, layout, family);
    }

    pub(super) fn import_joints(self, table: usize, layout: JointLayout, family: Family) {
        let (Some(reader), is_current) = (self.reader.get_value(), self.next_turn()) else {
            return;
        };
        let is_choosing = self.stage.get_untracked() == Stage::Choosing;
        let hidden = self.answers.get_untracked().rows.hidden.filter(|_| is_choosing);
        spawn_local(async move {
            match reader.import_joints(table, layout, hidden).await {
                _ if !is_current() => {}
                Ok(import) => {
                    let remarks = joint_changes(&import);
                    self.joint_run.open(self.run_name(), import.joints, remarks);
                    self.dismiss();
                }
                Err(error @ ReadError::File(FileError::HiddenRows { .. })) => {
                    if !is_choosing {
                        self.ask(Some(table), family);
                    }
                    self.row_questions.write().has_hidden = true;
                    self.trial.set(Some(Err(error)));
                }
                Err(error) => self.leave_for(Stage::Refused(error)),
            }
        });
    }
}
