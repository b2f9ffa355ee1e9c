//! Changing one driver and its joint.

use std::path::PathBuf;

use clap::Args;
use motorbench_host::setup::{Joint, Misfit, Setup};
use motorbench_host::{Connection, Error, Reading};
use motorbench_link::actuator::Reckoning;
use motorbench_link::configuration::Setting;
use motorbench_link::{Address, Family, Refusal, actuator};
use motorbench_text::{describe, t};

use super::changes::{Changes, Limit};
use super::writing::{self, Writing};
use crate::device::{Device, Port};
use crate::ending::Stakes;
use crate::failure::{Code, Failure, Outcome};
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
        device.learn_gears(&known);
        let has_named_id = device.has_id();
        let mut connection = super::connect(device, port, Stakes::MovesOrWrites, terminal)?;
        if connection.family().sold_as() != Family::Gim {
            return Err(Error::NoSettings(connection.family()).into());
        }
        let joint = setup::take_up(&known, connection.state().address, &mut connection)?;
        // The first driver that answers need not be the new one that was meant.
        if !has_named_id && !joint.name.is_empty() {
            return Err(Failure::bad_input(t!(
                "cli-which-joint",
                name = joint.name,
                id = joint.id
            )));
        }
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

    fn reckoning(&self) -> Reckoning {
        let state = self.connection.detail().joint(self.connection.state().address);
        state.map(|state| state.reckoning).unwrap_or_default()
    }

    /// The joint as it will be. Nothing is written or saved yet.
    fn changed(&mut self, changes: &Changes, poses: &Poses, terminal: &Terminal) -> Outcome<Joint> {
        let mut joint = self.joint.clone();
        let mut here = None;
        if [changes.lowest, changes.highest].contains(&Some(Limit::Here)) || poses.are_stated() {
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
        self.connection.wait_for_settings()?;
        joint.placement = placement.noting(self.reckoning()).check().map_err(Error::Refused)?;
        joint.name = changes.name.clone().unwrap_or(joint.name);
        joint.id = changes.id.unwrap_or(joint.id);
        Ok(joint)
    }

    /// Nothing happens without a set-up.
    fn save(&mut self, joint: Joint) -> Outcome {
        let Some(file) = &mut self.file else { return Ok(()) };
        file.setup.remove(self.joint.family, self.joint.id);
        file.save(joint)
    }

    /// Comes before a write that shifts the position, in case the command does not get to its end.
    fn void_zero(&mut self) -> Outcome {
        self.save(Joint { placement: self.joint.placement.voided(), ..self.joint.clone() })
    }

    fn renumber(&mut self, id: Address, terminal: &Terminal) -> Outcome {
        let mut failure = match self.connection.renumber(id) {
            Ok(()) => {
                terminal.say(&t!("cli-renumbered", id));
                return Ok(());
            }
            Err(Error::Objection(notice)) if notice.ends_writes() => {
                Failure::new(Code::Fault, t!("setup-id-unconfirmed", id = self.joint.id))
            }
            Err(error) => Failure::from(error),
        };
        if self.file.is_some() && !self.joint.is_blank() && failure.code != Code::BadInput {
            failure.message +=
                &format!(" {}", t!("cli-id-in-doubt", from = self.joint.id, to = id));
        }
        Err(failure)
    }

    /// Gives a driver that has no joint the ID of `joint`, whose zero does not hold for it.
    fn replace(&mut self, joint: Joint, terminal: &Terminal) -> Outcome<Joint> {
        let gear_ratio = self.joint.gear_ratio.or(joint.gear_ratio);
        let voided = Joint { gear_ratio, placement: joint.placement.voided(), ..joint.clone() };
        self.save(voided.clone())?;
        match self.renumber(joint.id, terminal) {
            // Nothing was written, as when the joint's own driver still answers.
            Err(failure) if failure.code == Code::BadInput => self.save(joint).and(Err(failure)),
            outcome => outcome.map(|()| voided),
        }
    }

    fn finish(mut self, joint: Joint, terminal: &Terminal) -> Outcome {
        let summary = summary(&joint, self.reckoning());
        self.save(joint)?;
        self.file.inspect(|file| terminal.say(&format!("{summary}\n{}", file.confirmation())));
        Ok(self.connection.close()?)
    }
}

/// Whether `new` can take the place of `old`.
fn check_room(mut setup: Setup, old: &Joint, new: &Joint) -> Result<(), Misfit> {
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
    let mut joint = job.changed(&changes, &poses, terminal)?;
    let twin = job.file.as_ref().and_then(|file| file.setup.joint(joint.family, joint.id));
    let replaced = twin.filter(|_| job.joint.is_blank() && joint.is_blank()).cloned();
    if let Some(file) = job.file.as_ref().filter(|_| replaced.is_none()) {
        check_room(file.setup.clone(), &job.joint, &joint).map_err(|misfit| {
            let may_replace = job.joint.is_blank() && matches!(misfit, Misfit::IdTaken(_));
            let remedy = if may_replace { t!("cli-to-replace") } else { "" };
            Failure::bad_input(format!("{} {remedy}", describe::joint::misfit(&misfit)).trim_end())
        })?;
    }

    let (settings, moves) = (changes.settings, joint.id != job.joint.id);
    if !settings.is_empty() {
        terminal.say(&writing::consequence(&job.connection.configuration()?, &settings));
    }
    if moves {
        terminal.say(&t!("setup-renumber-consequence", from = job.joint.id, to = joint.id));
    }
    if let Some(replaced) = &replaced {
        terminal.say(&t!("cli-replaces-driver", joint = setup::title(replaced)));
    }
    if moves || !settings.is_empty() {
        job.agree(terminal)?;
    }
    let present = job.connection.detail().configuration(job.joint.id);
    let is_new =
        |it: &&Setting| present.as_ref().and_then(|all| all.value(it.item())) != Some(it.value());
    if settings.iter().filter(is_new).any(|setting| setting.item().shifts_position()) {
        job.void_zero()?;
        joint.placement = joint.placement.voided();
    }
    if !settings.is_empty() {
        writing::write(&mut job.connection, settings, "", terminal)?;
    }
    if let Some(replaced) = replaced {
        joint = job.replace(replaced, terminal)?;
    } else if moves {
        job.renumber(joint.id, terminal)?;
    }
    job.finish(joint, terminal)
}

fn summary(joint: &Joint, present: Reckoning) -> String {
    let placement = joint.placement.under(present);
    let [lowest, highest] = [placement.lowest, placement.highest].map(setup::limit);
    let reversed = if placement.is_reversed { t!("joint-is-reversed") } else { "" };
    let (limits, zero) =
        (t!("joint-limits", lowest, highest), describe::joint::zero(placement.zero));
    format!("{}: {limits} {zero} {reversed}", setup::title(joint)).trim_end().into()
}

pub fn zero(Zero { port, target }: Zero, terminal: &Terminal) -> Outcome {
    let mut job = Job::begin(target, port.port.as_deref(), terminal)?;
    let needs_setup = || Failure::bad_input(t!("cli-zero-needs-setup"));
    if job.joint.family == Family::Odrive && job.file.is_none() {
        return Err(needs_setup());
    } else if job.joint.family != Family::Gim && job.joint.gear_ratio.is_none() {
        return Err(Error::Refused(Refusal::NeedsGearRatio).into());
    }
    terminal.say(&describe::joint::zero_consequence(job.joint.family, job.joint.placement));
    job.agree(terminal)?;
    job.void_zero()?;
    let placement = match job.connection.zero() {
        Ok(placement) => placement,
        // Nothing was sent, so the earlier zero holds.
        Err(error @ Error::Refused(_)) => {
            return job.save(job.joint.clone()).and(Err(error.into()));
        }
        Err(error) => return Err(error.into()),
    };
    let zero = placement.zero;
    if zero == actuator::Zero::InSetup && job.file.is_none() {
        return Err(needs_setup());
    }
    terminal
        .say(&describe::notice(&motorbench_link::Notice::Joint(actuator::Notice::Zeroed(zero))).0);
    let joint = Joint { placement, ..job.joint.clone() };
    job.finish(joint, terminal)
}
