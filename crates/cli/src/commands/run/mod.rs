mod briefing;
mod columns;
mod guard;
mod job;
mod joints;
mod limits;
mod progress;
mod results;

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use columns::Columns;
use job::{Drafts, Job};
use joints::Joints;
use limits::Limits;
use motorbench_host::{Armed, Connection, Preview};
use motorbench_link::run::{Channel, EndReason};
use motorbench_link::{DriveState, ServoSignal, Unit};
use motorbench_text::number::Range;
use motorbench_text::{describe, t};
use progress::Progress;
use results::{Destinations, Measurement, Results};

use crate::awake::{self, Need};
use crate::device::{self, Device, PortAndFile};
use crate::ending::Stakes;
use crate::failure::{Code, Failure, Outcome, both};
use crate::files;
use crate::setup::Poses;
use crate::terminal::Terminal;

#[derive(Args)]
#[command(override_usage = "motorbench run [OPTIONS] <PORT|--demo> <FILE>")]
pub struct Arguments {
    #[command(flatten)]
    paths: PortAndFile,
    /// Do not ask whether to start
    #[arg(short, long)]
    yes: bool,
    /// Use --idle although the motor was seen standing at a signal far from it
    #[arg(long, requires = "idle")]
    trust_idle: bool,
    /// Stop if a reading leaves its bounds, such as temperature:max=80 or speed:min=900:max=1100:hold=2
    ///
    /// hold is for how many seconds it may stay outside, counted from arming at the earliest. It must
    /// be inside when the run ends. With :warn, the run goes on and fails at its end.
    #[arg(long, value_name = "READING:BOUNDS")]
    guard: Vec<String>,
    /// Start at the plan's first row, without waiting for its time
    #[arg(long)]
    skip_wait: bool,
    /// The seconds to skip at each level before measuring
    #[arg(long, value_name = "SECONDS", default_value = "1")]
    settling: String,
    /// Record everything on the line in a new file, which the page can replay
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    #[command(flatten)]
    destinations: Destinations,
    #[command(flatten)]
    device: Device,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    joints: Joints,
    #[command(flatten)]
    poses: Poses,
    #[command(flatten)]
    columns: Columns,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> Outcome {
    let Arguments { yes, skip_wait, settling, record, mut device, columns, poses, .. } = arguments;
    let (port, path) = arguments.paths.resolve(&device)?;
    let settling_seconds = limits::number(&settling, Range::float(0.0, 3600.0, Unit::Second))
        .map_err(|remedy| Failure::bad_option("settling", &settling, &remedy))?;
    let guards = arguments.guard.iter().map(|text| guard::parse(text));
    let guards = guards.collect::<Outcome<Vec<_>>>()?.concat();
    let (limits, cast) = (arguments.limits.parse()?, arguments.joints.read(&device)?);
    let mut job =
        Job { file: job::open(&path)?, path, columns, cast, poses, skip_wait, limits, guards };
    let results = Results::prepare(arguments.destinations, record.as_deref())?;

    // With a set-up, the plan is read first, because it says to which driver to connect.
    let drafts = job.cast.family.map(|family| job.read(family)).transpose()?;
    device.device = job.cast.family.map(|family| family.name().into()).or(device.device);
    let joints = drafts.as_ref().map_or_else(|| job.cast.assigned(), Drafts::joints);
    device.aim_at(&Vec::from_iter(joints.iter().map(|(_, id)| *id)))?;
    device.learn_gears(&job.cast.setup);
    let connected = device.connect(port.as_deref(), record.clone(), Stakes::MovesOrWrites);
    let mut connection = connected.map_err(|mut failure| {
        if let Some((name, id)) = joints.first().filter(|_| failure.code == Code::NoDevice) {
            failure.message = format!("{} {}", t!("cli-joint-absent", name, id), failure.message);
        }
        failure
    })?;
    device.introduce(&connection, port.as_deref(), terminal);
    let mut progress = Progress::new(terminal);
    let drafts = drafts.map_or_else(|| job.read(connection.family()), Ok);
    let prepared = drafts.and_then(|drafts| job.prepare(drafts, &mut connection, terminal));
    let agreed = prepared.and_then(|(parts, lines)| {
        catch_up(&connection, &mut progress);
        terminal.say(lines.join("\n").trim_start());
        let trusts_idle = confirm_idle(&parts[0].preview, arguments.trust_idle, terminal)?;
        terminal.confirm(t!("cli-ask-run"), "--yes", yes)?;
        Ok((parts, trusts_idle))
    });
    let (parts, trusts_idle) = match agreed {
        Ok(agreed) => agreed,
        Err(failure) => {
            drop(connection);
            // It shows nothing, and would be in the way of the corrected command.
            record.filter(|_| failure.code == Code::BadInput).inspect(|path| files::withdraw(path));
            return Err(failure);
        }
    };

    if !device.demo {
        awake::keep(Need::Run, terminal);
    }
    let mut measured = results.begin(&job, parts, settling_seconds, &connection, device.demo);
    let attendant = (!yes).then_some(terminal);
    let driven = drive(&mut connection, trusts_idle, &mut measured, &mut progress, attendant);
    let health = connection.health();
    let state = connection.state();
    let driven = device::close(driven, connection, terminal);
    if driven.is_ok() {
        terminal.say(t!("run-completed"));
    }
    let is_alarm = driven.as_ref().is_err_and(|failure| failure.code == Code::StopUnconfirmed);
    let has_begun = measured[0].outcome.ending.is_some();
    if has_begun
        && state.believed_drive() == DriveState::Stopped
        && !(is_alarm && measured.len() > 1)
    {
        terminal.say(t!("event-stop-confirmed"));
    }
    let written = results.write(&job.path, measured, terminal);
    let flawless = match driven.is_ok() && progress.has_flaw {
        true => Err(Failure::new(Code::Fault, t!("cli-run-flawed"))),
        false => Ok(()),
    };
    let mut verdict = both(driven, flawless);
    let count = health.damaged.saturating_add(health.timeouts);
    if let Err(fault @ Failure { code: Code::Fault, .. }) = &mut verdict
        && count > 0
    {
        fault.message = format!("{}\n{}", fault.message, t!("cli-bad-line", count));
    }
    both(verdict, written)
}

/// Asks if the motor was seen standing far from the idle signal, and returns whether that was so.
fn confirm_idle(preview: &Preview, is_answered: bool, terminal: &Terminal) -> Outcome<bool> {
    let idle = preview.rest.and_then(|micros| ServoSignal::nearest(micros).ok());
    let Some((idle, stood_at)) = idle.zip(preview.idle_contradicted_by) else { return Ok(false) };
    terminal.say(&describe::run::idle_doubt(idle, stood_at));
    terminal.confirm(t!("cli-ask-idle"), "--trust-idle", is_answered).map(|()| true)
}

fn catch_up(connection: &Connection, progress: &mut Progress) {
    std::iter::from_fn(|| connection.next_event(Duration::ZERO))
        .for_each(|event| progress.take(&event));
}

/// The only place in which a motor is armed. Nothing in here waits for a disk, or for a reader
/// other than an `attendant` who has asked to be asked.
fn drive(
    connection: &mut Connection,
    trusts_idle: bool,
    measured: &mut [Measurement],
    progress: &mut Progress,
    attendant: Option<&Terminal>,
) -> Outcome {
    catch_up(connection, progress);
    let motors = Vec::from_iter(measured.iter().map(|it| (it.id, it.label.channel)));
    let mut armed = match trusts_idle {
        true => connection.arm_trusting_idle()?,
        false => connection.arm_together(&motors)?,
    };
    measured.iter_mut().for_each(|it| it.label.conditions = armed.detail().conditions(it.id));
    let mut outcomes = Vec::from_iter(measured.iter_mut().map(|it| (it.id, &mut it.outcome)));
    let ran = armed.run_together(&mut outcomes, |event, outcomes| {
        // The tests need a panic in the real program. A release build has no such line.
        #[cfg(debug_assertions)]
        assert!(outcomes[0].1.elapsed < 0.3 || std::env::var_os("MOTORBENCH_TEST_PANIC").is_none());
        progress.follow(event, outcomes);
    });
    let mut ran = ran.map_err(|error| blame(error.into(), measured));
    if let Some(terminal) = attendant {
        ran = hold(&armed, measured, ran, progress, terminal);
    }
    let stopped = armed.stop();
    catch_up(connection, progress);
    both(ran, stopped.map_err(Into::into))
}

/// Names the joint with which a run has ended, unless it has ended for all alike.
fn blame(failure: Failure, measured: &[Measurement]) -> Failure {
    let is_cause = |it: &&Measurement| {
        !matches!(it.outcome.ending, None | Some(EndReason::WithOthers | EndReason::Completed))
    };
    let causes = Vec::from_iter(measured.iter().filter(is_cause).filter_map(|it| it.joint.clone()));
    if causes.is_empty() || causes.len() == measured.len() {
        return failure;
    }
    Failure { message: format!("{}: {}", causes.join(", "), failure.message), ..failure }
}

/// A leg falls when its power is cut, so its joints hold until someone is ready for that.
fn hold(
    armed: &Armed,
    measured: &[Measurement],
    mut outcome: Outcome,
    progress: &mut Progress,
    terminal: &Terminal,
) -> Outcome {
    let holding = || {
        let holds = |it: &&Measurement| armed.detail().channel(it.id) == Some(Channel::Position);
        Vec::from_iter(measured.iter().filter(holds).filter_map(|it| it.joint.as_deref()))
    };
    let mut held = holding();
    if held.is_empty() {
        return outcome;
    }
    outcome.as_ref().err().inspect(|failure| terminal.alarm(&failure.message));
    let mut known = armed.wait(Duration::ZERO);
    // Each call answers the watchdog. Whatever goes wrong meanwhile is said at once.
    terminal.wait_for_enter(t!("cli-joints-hold"), || {
        catch_up(armed, progress);
        let (present, still_held) = (armed.wait(Duration::ZERO), holding());
        if let Some(error) = present.as_ref().err().filter(|_| present != known) {
            terminal.alarm(&error.to_string());
            outcome = both(std::mem::replace(&mut outcome, Ok(())), Err(error.clone().into()));
        }
        for joint in held.iter().filter(|joint| !still_held.contains(joint)) {
            terminal.alarm(&t!("cli-joint-lets-go", joint));
        }
        known = present;
        held = still_held;
        !held.is_empty()
    });
    outcome
}
