//! The way from a picked file to the prepared run.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_link::Family;
use motorbench_runs::{
    FileError, Import, JointLayout, Outline, Parts, Picks, RowChoice, Selection,
};
use motorbench_text::t;
use web_sys::File;

use crate::page::model::documents::ChosenColumns;
use crate::page::state::{
    Connections, Device, FileReader, JointRun, Preparation, ReadError, Stored,
};
use crate::page::widgets::Hindrance;

#[derive(Clone, Default, PartialEq)]
pub enum Stage {
    #[default]
    Idle,
    Reading,
    Choosing,
    Refused(ReadError),
}

/// What the user has chosen so far.
#[derive(Clone, Default, PartialEq)]
pub struct Answers {
    /// An index into the outlines.
    pub table: Option<usize>,
    pub picks: Picks,
    pub rows: RowChoice,
}

/// What the file has asked about the rows of the chosen columns. It stays in view once answered.
#[derive(Clone, Default, PartialEq)]
pub struct RowQuestions {
    pub has_hidden: bool,
    pub parts: Option<Parts>,
}

/// How the last file that was opened has been read.
#[derive(Clone, PartialEq)]
pub struct Opened {
    pub outline: Outline,
    pub selection: Selection,
    pub is_remembered: bool,
    pub import: Import,
}

/// Until it is idle, the previous run cannot start, or it might be taken for the new one.
#[derive(Clone, Copy)]
pub struct Opening {
    pub stage: RwSignal<Stage>,
    pub file_name: RwSignal<String>,
    pub outlines: RwSignal<Vec<Outline>>,
    pub answers: RwSignal<Answers>,
    pub row_questions: RwSignal<RowQuestions>,
    /// What the answers give. `None` while they are incomplete, or being tried.
    pub trial: RwSignal<Option<Result<Import, ReadError>>>,
    pub opened: RwSignal<Option<Opened>>,
    file: StoredValue<Option<File>, LocalStorage>,
    pub(super) reader: StoredValue<Option<Rc<FileReader>>, LocalStorage>,
    /// Counts the user's acts, so that the late answer to an earlier one is dropped.
    turn: StoredValue<u32>,
    pub(super) remembered: Stored<ChosenColumns>,
    pub(super) device: Device,
    preparation: Preparation,
    pub(super) joint_run: JointRun,
    pub(super) connections: Connections,
}

impl Opening {
    pub fn of(device: Device) -> Self {
        let (joint_run, connections) = (expect_context(), expect_context());
        device.connection.edits.at_or(device.address, || {
            let opening = Self::new(device, joint_run, connections);
            let draft = opening.preparation.draft;
            Effect::watch(move || draft.track(), move |_, _, _| opening.joint_run.close(), false);
            // The Monitor tab makes runs too. One from there takes the place of a file's.
            Effect::new(move || {
                if opening.preparation.is_recorded.get() {
                    opening.dismiss();
                }
            });
            opening
        })
    }

    fn new(device: Device, joint_run: JointRun, connections: Connections) -> Self {
        Self {
            stage: RwSignal::default(),
            file_name: RwSignal::default(),
            outlines: RwSignal::default(),
            answers: RwSignal::default(),
            row_questions: RwSignal::default(),
            trial: RwSignal::default(),
            opened: RwSignal::default(),
            file: StoredValue::new_local(None),
            reader: StoredValue::new_local(None),
            turn: StoredValue::default(),
            remembered: device.connection.stored(true),
            device,
            preparation: device.preparation(),
            joint_run,
            connections,
        }
    }

    /// Returns a check whether it is still that turn, and the port still there.
    pub(super) fn next_turn(self) -> impl Fn() -> bool {
        self.turn.update_value(|turn| *turn += 1);
        let turn = self.turn.get_value();
        move || self.turn.try_get_value() == Some(turn)
    }

    pub(super) fn leave_for(self, stage: Stage) {
        drop(self.next_turn());
        self.reader.set_value(None);
        self.trial.set(None);
        self.stage.set(stage);
    }

    pub fn hindrance(self) -> Hindrance {
        Hindrance::new(move || match *self.stage.read() {
            Stage::Idle => None,
            Stage::Reading => Some(t!("run-file-opening")),
            Stage::Choosing => Some(t!("run-file-choosing")),
            Stage::Refused(_) => Some(t!("run-file-refused")),
        })
    }

    /// Goes back to the run that was there before.
    pub fn dismiss(self) {
        self.leave_for(Stage::Idle);
    }

    pub fn open(self, file: File, family: Family) {
        self.file_name.set(file.name());
        self.file.set_value(Some(file));
        self.opened.set(None);
        self.read(family, false);
    }

    /// Opens the last file again, to choose its columns.
    pub fn choose_again(self, family: Family) {
        self.read(family, true);
    }

    fn read(self, family: Family, must_ask: bool) {
        let Some(file) = self.file.get_value() else { return };
        self.leave_for(Stage::Reading);
        self.outlines.set(Vec::new());
        let is_current = self.next_turn();
        spawn_local(async move {
            let reader = match FileReader::open(&file).await {
                _ if !is_current() => return,
                Ok(reader) => Rc::new(reader),
                Err(error) => return self.leave_for(Stage::Refused(error)),
            };
            self.outlines.set(reader.outlines.clone());
            self.reader.set_value(Some(reader.clone()));
            let [outline] = &reader.outlines[..] else { return self.ask(None, family) };
            let known = self.known_selection(outline, family);
            // A column that the user has chosen for these titles goes before the joints' names.
            if !must_ask && !matches!(known, Ok(Some((_, true)))) {
                match self.named_columns(outline) {
                    Ok(Some(layout)) => return self.import_joints(0, layout, family),
                    Err(error) => return self.leave_for(Stage::Refused(ReadError::File(error))),
                    Ok(None) => {}
                }
            }
            let (selection, is_remembered) = match known {
                Ok(Some(known)) if !must_ask => known,
                Err(error) if !must_ask => {
                    return self.leave_for(Stage::Refused(ReadError::File(error)));
                }
                _ => return self.ask(Some(0), family),
            };
            match reader.import(0, selection, &RowChoice::default()).await {
                _ if !is_current() => {}
                Ok(import) => self.accept(Opened {
                    outline: outline.clone(),
                    selection,
                    is_remembered,
                    import,
                }),
                Err(ReadError::File(FileError::SeveralParts(parts)))
                    if parts.title.is_some() && self.knows_any(parts.names.iter()) =>
                {
                    self.import_joints(0, JointLayout::Rows(selection), family)
                }
                Err(ReadError::File(error)) if error.asks_for_rows() => self.ask(Some(0), family),
                Err(error) => self.leave_for(Stage::Refused(error)),
            }
        });
    }

    /// With whether it is the user's earlier choice.
    fn known_selection(
        self,
        outline: &Outline,
        family: Family,
    ) -> Result<Option<(Selection, bool)>, FileError> {
        self.remembered.refresh();
        match untrack(|| self.remembered.with(|chosen| chosen.recall(family, outline))) {
            Some(selection) => Ok(Some((selection, true))),
            None => {
                Ok(outline.clear_selection(family.channels())?.map(|selection| (selection, false)))
            }
        }
    }

    /// Starts the questions afresh, for this table.
    pub fn ask(self, table: Option<usize>, family: Family) {
        let outline = table.and_then(|table| self.outlines.read_untracked().get(table).cloned());
        let picks = outline.map(|outline| match self.known_selection(&outline, family) {
            Ok(Some((selection, _))) => selection.into(),
            _ => Picks::new(&outline),
        });
        self.row_questions.set(RowQuestions::default());
        self.stage.set(Stage::Choosing);
        self.answer(
            Answers { table, picks: picks.unwrap_or_default(), rows: RowChoice::default() },
            family,
        );
    }

    pub fn outline(self) -> Option<Outline> {
        self.outlines.read().get(self.answers.get().table?).cloned()
    }

    /// Also returns whether the titles would have given the same.
    pub(super) fn chosen_selection(self, family: Family) -> Option<(Selection, bool)> {
        let picks = self.answers.get_untracked().picks;
        let clear = untrack(|| self.outline())?.clear_selection(family.channels()).ok().flatten();
        match clear.filter(|clear| Picks::from(*clear) == picks) {
            Some(clear) => Some((clear, true)),
            None => Some((picks.selection()?, false)),
        }
    }

    /// Other columns have other rows, so the questions about those start afresh.
    pub fn pick_columns(self, picks: Picks, family: Family) {
        self.row_questions.set(RowQuestions::default());
        let table = self.answers.read_untracked().table;
        self.answer(Answers { table, picks, rows: RowChoice::default() }, family);
    }

    pub fn answer(self, answers: Answers, family: Family) {
        self.answers.set(answers.clone());
        self.trial.set(None);
        let is_current = self.next_turn();
        let (Some(reader), Some(table), Some((selection, _))) =
            (self.reader.get_value(), answers.table, self.chosen_selection(family))
        else {
            return;
        };
        spawn_local(async move {
            let trial = reader.import(table, selection, &answers.rows).await;
            if !is_current() {
                return;
            }
            match &trial {
                Err(ReadError::File(FileError::HiddenRows { .. })) => {
                    self.row_questions.write().has_hidden = true;
                }
                Err(ReadError::File(FileError::SeveralParts(parts))) => {
                    self.row_questions.write().parts = Some(parts.clone());
                }
                _ => {}
            }
            self.trial.set(Some(trial));
        });
    }

    /// Takes the run that the answers give, and remembers them.
    pub fn confirm(self, family: Family) {
        let (Some(outline), Some((selection, is_clear)), Some(Ok(import))) =
            (untrack(|| self.outline()), self.chosen_selection(family), self.trial.get_untracked())
        else {
            return;
        };
        self.remembered.change(|chosen| {
            chosen.remember(family, &outline, Some(selection).filter(|_| !is_clear))
        });
        self.accept(Opened { outline, selection, is_remembered: false, import });
    }

    /// The file's name without its kind.
    pub(super) fn run_name(self) -> String {
        let file = self.file_name.get_untracked();
        let is_kind = |kind: &str| {
            ["csv", "tsv", "txt", "xlsx", "ods"].contains(&kind.to_lowercase().as_str())
        };
        let parts = file.rsplit_once('.').filter(|(_, kind)| is_kind(kind));
        parts.map_or(&*file, |(name, _)| name).into()
    }

    fn accept(self, opened: Opened) {
        if !self.take_for_other_joint(&opened.import) {
            self.preparation.open(self.run_name(), opened.import.draft.clone());
            self.opened.set(Some(opened));
        }
        self.dismiss();
    }
}
