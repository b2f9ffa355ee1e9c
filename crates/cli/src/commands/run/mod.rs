mod briefing;
mod columns;
mod guard;
mod limits;
mod progress;
mod results;

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use columns::Columns;
use limits::{Limits, Wanted};
use motorbench_host::{Connection, Preview};
use motorbench_link::run::{Channel, Plan};
use motorbench_link::{Detail, DriveState, Guard, ServoSignal, Unit};
use motorbench_runs::{Briefing, FileError, FlawedRow, LARGEST_FILE, Label, RunFile};
use motorbench_text::number::Range;
use motorbench_text::{describe, t};
use progress::Progress;
use results::{Destinations, Results};

use crate::awake::{self, Need};
use crate::device::{self, Device, PortAndFile};
use crate::ending::Stakes;
use crate::failure::{Code, Failure, Outcome, both};
use crate::files;
use crate::terminal::Terminal;

/// The file is opened before the device is known.
const ALL_CHANNELS: [Channel; 5] =
    [Channel::Signal, Channel::Speed, Channel::Step, Channel::Position, Channel::Torque];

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
    columns: Columns,
}

/// All that can be checked without a controller.
struct Job {
    path: PathBuf,
    file: RunFile,
    columns: Columns,
    skip_wait: bool,
    limits: Vec<Wanted>,
    guards: Vec<Guard>,
}

pub fn run(arguments: Arguments, terminal: &Terminal) -> Outcome {
    let Arguments {
        paths,
        yes,
        trust_idle,
        guard,
        skip_wait,
        settling,
        record,
        destinations,
        device,
        limits,
        columns,
    } = arguments;
    let (port, path) = paths.resolve(&device)?;
    let settling_seconds = limits::number(&settling, Range::float(0.0, 3600.0, Unit::Second))
        .map_err(|remedy| Failure::bad_option("settling", &settling, &remedy))?;
    let guards = guard.iter().map(|text| guard::parse(text)).collect::<Outcome<Vec<_>>>()?.concat();
    let job = Job { limits: limits.parse()?, file: open(&path)?, path, columns, skip_wait, guards };
    let results = Results::prepare(destinations, record.as_deref())?;

    let mut connection = device.connect(port.as_deref(), record.clone(), Stakes::MovesOrWrites)?;
    device.introduce(&connection, port.as_deref(), terminal);
    let mut progress = Progress::new(terminal);
    let prepared = job.prepare(&mut connection, &mut progress, terminal);
    let agreed = prepared.and_then(|(plan, preview)| {
        let trusts_idle = confirm_idle(&preview, trust_idle, terminal)?;
        terminal.confirm(t!("cli-ask-run"), "--yes", yes)?;
        Ok((plan, trusts_idle))
    });
    let (plan, trusts_idle) = match agreed {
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
    let mut label = results::label(&connection, &job.path, &plan, job.guards, device.demo);
    let mut measured = motorbench_runs::Outcome::new(plan, settling_seconds, None);
    let driven = drive(&mut connection, trusts_idle, &mut measured, &mut label, &mut progress);
    let health = connection.health();
    let state = connection.state();
    let driven = device::close(driven, connection, terminal);
    if driven.is_ok() {
        terminal.say(t!("run-completed"));
    }
    if measured.ending.is_some() && state.believed_drive() == DriveState::Stopped {
        terminal.say(t!("event-stop-confirmed"));
    }
    let written = results.write(label, &measured, terminal);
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

fn open(path: &Path) -> Outcome<RunFile> {
    let explain = |error| describe::run_file::error(&error, &ALL_CHANNELS);
    let bytes = files::read(path, LARGEST_FILE, &explain(FileError::TooLarge))?;
    motorbench_workbook::open(&bytes).map_err(|error| files::not_opened(path, &explain(error)))
}

impl Job {
    /// Sets the limits and guards, checks the plan against them, and says what it will do.
    fn prepare(
        &self,
        connection: &mut Connection,
        progress: &mut Progress,
        terminal: &Terminal,
    ) -> Outcome<(Plan, Preview)> {
        let family = connection.family();
        let refuse = |cause: String| files::not_opened(&self.path, &cause);
        let (import, remarks) =
            self.columns.import(&self.file, family.channels()).map_err(refuse)?;
        let mut draft = import.draft;
        if self.skip_wait {
            draft.start_at_first_row();
        }
        // A controller's gains are among the conditions of the results.
        connection.wait_for_settings()?;
        self.limits.iter().try_for_each(|limit| limit.set(connection))?;
        let preview = connection.preview(draft.channel)?;
        let briefing = Briefing::new(&draft, &preview).map_err(|FlawedRow { row, flaw }| {
            let mut cause = describe::run::flaw(row, flaw, draft.channel.unit());
            if let Some(option) = limits::option_for(family, draft.channel, flaw) {
                cause = format!("{cause} {}", t!("cli-limit-option", option));
            }
            Failure::bad_input(t!(
                "cli-plan-refused",
                file = self.path.display().to_string(),
                cause
            ))
        })?;
        connection.set_guards(self.guards.clone())?;

        catch_up(connection, progress);
        terminal.say(&remarks);
        terminal.say(&briefing::lines(family, &briefing, &preview, &self.guards).join("\n"));
        if let Detail::Geared(bus) = connection.detail() {
            let doubts = bus.drivers.iter().filter_map(describe::geared::ratio_doubt);
            doubts.for_each(|doubt| terminal.say(&doubt));
        }
        Ok((briefing.plan, preview))
    }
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

/// The only place in which a motor is armed. Nothing in here waits for a reader or a disk.
fn drive(
    connection: &mut Connection,
    trusts_idle: bool,
    measured: &mut motorbench_runs::Outcome,
    label: &mut Label,
    progress: &mut Progress,
) -> Outcome {
    catch_up(connection, progress);
    let mut motor = match trusts_idle {
        true => connection.arm_trusting_idle()?,
        false => connection.arm(measured.plan.channel())?,
    };
    label.conditions = motor.detail().conditions(motor.state().address);
    let ran = motor.run(measured, |event, outcome| {
        // The tests need a panic in the real program. A release build has no such line.
        #[cfg(debug_assertions)]
        assert!(outcome.elapsed < 0.3 || std::env::var_os("MOTORBENCH_TEST_PANIC").is_none());
        progress.follow(event, outcome);
    });
    let stopped = motor.stop();
    catch_up(connection, progress);
    both(ran.map_err(Into::into), stopped.map_err(Into::into))
}
