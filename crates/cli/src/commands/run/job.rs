//! From a file and the options to plans that the controllers can follow.

use std::path::{Path, PathBuf};

use motorbench_host::{Connection, Preview};
use motorbench_link::run::{Channel, Flaw, Plan};
use motorbench_link::{Address, Detail, Family, Guard};
use motorbench_runs::{Briefing, Draft, FileError, FlawedRow, JointDraft, LARGEST_FILE, RunFile};
use motorbench_text::{describe, t};

use super::briefing;
use super::columns::Columns;
use super::joints::Cast;
use super::limits::{self, Wanted};
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::setup::{self, Poses};
use crate::terminal::Terminal;

/// The file is opened before the device is known.
const ALL_CHANNELS: [Channel; 5] =
    [Channel::Signal, Channel::Speed, Channel::Step, Channel::Position, Channel::Torque];

/// All that can be checked without a controller.
pub struct Job {
    pub path: PathBuf,
    pub file: RunFile,
    pub columns: Columns,
    pub cast: Cast,
    pub poses: Poses,
    pub skip_wait: bool,
    pub limits: Vec<Wanted>,
    pub guards: Vec<Guard>,
}

/// What a file holds for one kind of controller.
pub struct Drafts {
    /// Each with its joint's name and ID. A plan for one motor has neither.
    parts: Vec<(Option<(String, Address)>, Draft)>,
    remarks: String,
}

/// One motor's part of the run.
pub struct Part {
    pub joint: Option<String>,
    pub id: Address,
    pub plan: Plan,
    pub preview: Preview,
}

pub fn open(path: &Path) -> Outcome<RunFile> {
    let explain = |error| describe::run_file::error(&error, &ALL_CHANNELS);
    let bytes = files::read(path, LARGEST_FILE, &explain(FileError::TooLarge))?;
    motorbench_workbook::open(&bytes).map_err(|error| files::not_opened(path, &explain(error)))
}

impl Drafts {
    /// The name and the ID of each joint.
    pub fn joints(&self) -> Vec<(String, Address)> {
        self.parts.iter().filter_map(|(joint, _)| joint.clone()).collect()
    }
}

impl Job {
    pub fn read(&self, family: Family) -> Outcome<Drafts> {
        let refuse = |cause: String| files::not_opened(&self.path, &cause);
        let (file, channels) = (&self.file, family.channels());
        let names = self.cast.names();
        let cast = |joints: Vec<JointDraft>, remarks: String| {
            let cast = self.cast.assign(joints).map_err(refuse)?.into_iter();
            let parts = cast.map(|(id, joint)| (Some((joint.name, id)), joint.draft)).collect();
            Ok(Drafts { parts, remarks })
        };
        if let Some(import) = self.columns.import_joints(file, channels, &names).map_err(refuse)? {
            let remarks = describe::run_file::joint_changes(&import).join(" ");
            return cast(import.joints, remarks);
        }
        let (mut import, remarks) = self.columns.import(file, channels).map_err(refuse)?;
        if self.skip_wait {
            import.draft.start_at_first_row();
        }
        match import.joint(&names).cloned() {
            Some(name) => cast(vec![JointDraft { name, draft: import.draft }], remarks),
            None if self.cast.has_assignments() => Err(refuse(t!("joints-file-no-names").into())),
            None => Ok(Drafts { parts: vec![(None, import.draft)], remarks }),
        }
    }

    /// Sets the joints up, with their limits and guards, and checks the plans against them. It also
    /// returns what the run will do.
    pub fn prepare(
        &mut self,
        drafts: Drafts,
        connection: &mut Connection,
        terminal: &Terminal,
    ) -> Outcome<(Vec<Part>, Vec<String>)> {
        let own = connection.state().address;
        let id_of = |joint: &Option<(String, Address)>| joint.as_ref().map_or(own, |(_, id)| *id);
        let ids = Vec::from_iter(drafts.parts.iter().map(|(joint, _)| id_of(joint)));
        connection.find(&ids)?;
        let set_up = ids.iter().map(|id| setup::take_up(&self.cast.setup, *id, connection));
        let set_up = set_up.collect::<Outcome<Vec<_>>>()?;
        let mut lines = vec![drafts.remarks];
        // Whoever names a set-up believes that its limits hold.
        for stranger in set_up.iter().filter(|it| it.is_blank() && self.cast.file.is_some()) {
            let warning = t!("cli-not-in-setup", id = stranger.id);
            if !self.cast.has_assignments() {
                return Err(Failure::bad_input(format!("{warning} {}", t!("cli-name-the-joint"))));
            }
            lines.push(warning);
        }
        for corrected in self.poses.confirm(&set_up, connection, terminal)? {
            if let Some(file) = &mut self.cast.file {
                file.save(corrected)?;
                terminal.say(&file.confirmation());
            }
        }

        let mut parts = Vec::new();
        for ((joint, draft), id) in drafts.parts.into_iter().zip(ids) {
            connection.select(id)?;
            let joint = joint.map(|(name, _)| name);
            let of_joint = |text: String| match &joint {
                Some(name) => format!("{name}: {text}"),
                None => text,
            };
            let (briefing, preview) = self.check(&draft, connection, of_joint)?;
            lines.extend(briefing::of_motor(&briefing, &preview).into_iter().map(of_joint));
            parts.push(Part { joint, id, plan: briefing.plan, preview });
        }
        connection.set_guards(self.guards.clone())?;
        lines.extend(briefing::of_run(connection.family(), &parts, &self.guards));
        if let Detail::Geared(bus) = connection.detail() {
            lines.extend(bus.drivers.iter().filter_map(describe::geared::ratio_doubt));
        }
        Ok((parts, lines))
    }

    /// For the controller that is selected.
    fn check(
        &self,
        draft: &Draft,
        connection: &mut Connection,
        of_joint: impl Fn(String) -> String,
    ) -> Outcome<(Briefing, Preview)> {
        // A controller's gains are among the conditions of the results.
        connection.wait_for_settings()?;
        self.limits.iter().try_for_each(|limit| limit.set(connection))?;
        let preview = connection.preview(draft.channel).map_err(|error| {
            let failure = Failure::from(error);
            Failure { message: of_joint(failure.message), ..failure }
        })?;
        let briefing = Briefing::new(draft, &preview).map_err(|FlawedRow { row, flaw }| {
            let mut cause = of_joint(describe::run::flaw(row, flaw, draft.channel.unit()));
            let beyond = preview.range.filter(|range| {
                let flawed = draft.plan(Some(*range)).err();
                matches!(flawed, Some(FlawedRow { row: own, flaw: Flaw::OutOfRange(_) }) if own == row)
            });
            if let Some(range) = beyond {
                let [lowest, highest] = [range.min, range.max]
                    .map(|limit| setup::limit(Some(limit).filter(|limit| limit.is_finite())));
                cause = format!("{cause} {}", t!("cli-limits-of-setup", lowest, highest));
            } else if let Some(option) = limits::option_for(connection.family(), draft.channel, flaw) {
                cause = format!("{cause} {}", t!("cli-limit-option", option));
            }
            Failure::bad_input(t!("cli-plan-refused", file = self.path.display().to_string(), cause))
        })?;
        Ok((briefing, preview))
    }
}
