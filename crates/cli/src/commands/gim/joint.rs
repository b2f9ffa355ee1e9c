//! Changing one driver and its joint.

use std::path::PathBuf;

use clap::Args;
use motorbench_host::setup::{Joint, Misfit, Setup};
use motorbench_host::{Connection, Error, Reading};
use motorbench_link::{Address, Family, actuator};
use motorbench_text::{describe, t};

use super::changes::{Changes, Limit};
use super::writing::{self, Writing};
use crate::device::{Device, Port};
use crate::ending::Stakes;
use crate::failure::{Failure, Outcome};
use crate::setup::{self, Poses, SetupFile};
use crate::terminal::Terminal;

#[derive(Args)]
pub struct Set {
    /// The port, and then each change as NAME=VALUE
    ///
    /// id is a number, or next for the lowest that the set-up leaves free. Any setting can be
    /// named as in a backup. With --setup there are also name, reversed (true or false), and lowest
    /// and highest (an angle such as -45deg, here or none).
    #[arg(required = true, value_name = "NAME=VALUE")]
    changes: Vec<String>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    poses: Poses,
}

#[derive(Args)]
pub struct Zero {
    #[command(flatten)]
    port: Port,
    #[command(flatten)]
    target: Target,
}

#[derive(Args)]
struct Target {
    /// The set-up that keeps the joint. The file is changed, or made
    #[arg(long, value_name = "FILE")]
    setup: Option<PathBuf>,
    #[command(flatten)]
    writing: Writing,
    #[command(flatten)]
    device: Device,
}

/// A connected driver, whose joint counts as the set-up says.
struct Job {
    connection: Connection,
    file: Option<SetupFile>,
    joint: Joint,
    writing: Writing,
    is_demo: bool,
}

impl Job {
    fn begin(target: Target, port: Option<&str>, terminal: &Terminal) -> Outcome<Self> {
        let Target { setup, writing, mut device } = target;
        let (file, is_demo) = (setup.map(SetupFile::open).transpose()?, device.demo);
        let known = file.as_ref().map(|file| file.setup.clone()).unwrap_or_default();
        // A new actuator may be of another kind than those that the set-up has.
        if let Some(joint) = known.joints().iter().find(|joint| device.names_id(joint.id)) {
            device.device.get_or_insert(joint.family.name().into());
        }
        let mut connection = super::connect(device, port, Stakes::MovesOrWrites, terminal)?;
        if connection.family().sold_as() != Family::Gim {
            return Err(Error::NoSettings(connection.family()).into());
        }
        let joint = setup::take_up(&known, connection.state().address, &mut connection)?;
        Ok(Self { connection, file, joint, writing, is_demo })
    }

    /// Asks, and takes the automatic backup of a driver that has backups.
    fn agree(&self, terminal: &Terminal) -> Outcome {
        let shown = (self.joint.family != Family::Odrive).then(|| self.connection.configuration());
        let shown = shown.transpose()?;
        self.writing.confirm(terminal)?;
        let take =
            |shown| self.writing.take_backup(&self.connection, &shown, self.is_demo, terminal);
        shown.map_or(Ok(()), take)
    }

    /// The joint as it will be. Nothing is written or saved yet.
    fn changed(&mut self, changes: &Changes, poses: &Poses, terminal: &Terminal) -> Outcome<Joint> {
        let mut joint = self.joint.clone();
        let mut here = None;
        if [changes.lowest, changes.highest].contains(&Some(Limit::Here)) {
            poses.confirm(&[joint.clone()], &mut self.connection, terminal)?;
            joint.placement = self.connection.joint()?.placement;
            here = Some(self.connection.read(Reading::Position)?);
        }
        let was_reversed = joint.placement.is_reversed;
        let mut placement = joint.placement.directed(changes.is_reversed.unwrap_or(was_reversed));
        let sign = if placement.is_reversed == was_reversed { 1.0 } else { -1.0 };
        let angle = |limit: Limit| match limit {
            Limit::At(angle) => Some(angle),
            Limit::Here => here.map(|position| sign * position),
            Limit::None => None,
        };
        placement.lowest = changes.lowest.map_or(placement.lowest, angle);
        placement.highest = changes.highest.map_or(placement.highest, angle);
        joint.placement = placement.check().map_err(Error::Refused)?;
        joint.name = changes.name.clone().unwrap_or(joint.name);
        joint.id = changes.id.unwrap_or(joint.id);
        Ok(joint)
    }

    fn renumber(&mut self, id: Address, terminal: &Terminal) -> Outcome {
        self.connection.renumber(id)?;
        terminal.say(&t!("cli-renumbered", id));
        Ok(())
    }
}

/// Takes `old` out, and checks that `new` can take its place.
fn make_room(setup: &mut Setup, old: &Joint, new: &Joint) -> Result<(), Misfit> {
    setup.remove(old.family, old.id);
    setup.joint(new.family, new.id).map_or(Ok(()), |twin| Err(Misfit::IdTaken(twin.id)))?;
    setup.admits(new)
}

pub fn set(Set { mut changes, target, poses }: Set, terminal: &Terminal) -> Outcome {
    let has_port = !changes[0].contains('=');
    if has_port == target.device.demo || changes.len() == usize::from(has_port) {
        return Err(Failure::bad_input(t!("cli-port-and-changes")));
    }
    let port = has_port.then(|| changes.remove(0));
    let mut job = Job::begin(target, port.as_deref(), terminal)?;
    let next_id = job.file.as_ref().map(|file| file.setup.next_free_id(&[job.joint.id]));
    let changes = Changes::parse(&changes, &job.connection.profile(), next_id)?;
    let joint = job.changed(&changes, &poses, terminal)?;
    if let Some(file) = &mut job.file {
        make_room(&mut file.setup, &job.joint, &joint)
            .map_err(|misfit| Failure::bad_input(describe::joint::misfit(&misfit)))?;
    }

    let (settings, moves) = (changes.settings, joint.id != job.joint.id);
    if !settings.is_empty() {
        terminal.say(&writing::consequence(&job.connection.configuration()?, &settings));
    }
    if moves {
        terminal.say(&t!("setup-renumber-consequence", from = job.joint.id, to = joint.id));
    }
    if moves || !settings.is_empty() {
        job.agree(terminal)?;
    }
    if !settings.is_empty() {
        writing::write(&mut job.connection, settings, "", terminal)?;
    }
    if moves {
        job.renumber(joint.id, terminal)?;
    }
    if let Some(file) = &mut job.file {
        terminal.say(&summary(&joint));
        file.save(joint, terminal)?;
    }
    Ok(job.connection.close()?)
}

fn summary(joint: &Joint) -> String {
    let placement = joint.placement;
    let [lowest, highest] = [placement.lowest, placement.highest].map(setup::limit);
    let reversed = if placement.is_reversed { t!("joint-is-reversed") } else { "" };
    let summary =
        format!("{}: {} {reversed}", setup::title(joint), t!("joint-limits", lowest, highest));
    summary.trim_end().into()
}

pub fn zero(Zero { port, target }: Zero, terminal: &Terminal) -> Outcome {
    let mut job = Job::begin(target, port.port.as_deref(), terminal)?;
    let needs_setup = || Failure::bad_input(t!("cli-zero-needs-setup"));
    if job.joint.family == Family::Odrive && job.file.is_none() {
        return Err(needs_setup());
    }
    terminal.say(&describe::joint::zero_consequence(job.joint.family, job.joint.placement));
    job.agree(terminal)?;
    job.joint.placement = job.connection.zero()?;
    let zero = job.joint.placement.zero;
    if zero == actuator::Zero::InSetup && job.file.is_none() {
        return Err(needs_setup());
    }
    terminal
        .say(&describe::notice(&motorbench_link::Notice::Joint(actuator::Notice::Zeroed(zero))).0);
    if let Some(file) = &mut job.file {
        file.save(job.joint, terminal)?;
    }
    Ok(job.connection.close()?)
}
