mod panel;
mod row;

use std::io::{self, IsTerminal};
use std::num::NonZeroU64;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use clap::Args;
use motorbench_host::{Connection, Event};
use motorbench_link::{Notice, Presence, Rate};
use motorbench_text::t;
use row::Row;

use super::notices;
use crate::awake::{self, Need};
use crate::device::{Device, Port};
use crate::ending::{self, Stakes};
use crate::failure::{Outcome, both};
use crate::terminal::Terminal;

/// Nobody reads digits faster.
const DRAW_INTERVAL: Duration = Duration::from_millis(100);
/// Whoever asks for the highest rate wants the processor for the port, so rows come in batches.
const HURRIED_INTERVAL: Duration = Duration::from_millis(50);
const LARGEST_BATCH: usize = 1024;
/// A watch that lasts this long is a log, and keeps the computer awake.
const LOG_AFTER: Duration = Duration::from_secs(10);

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    port: Port,
    /// Write one JSON object for each poll
    #[arg(long)]
    json: bool,
    /// End after this many polls, or as soon as the controller falls silent
    #[arg(long, value_name = "N")]
    count: Option<NonZeroU64>,
    /// Record everything on the line in a new file, which the page can replay
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    #[command(flatten)]
    device: Device,
}

pub fn watch(arguments: Arguments, terminal: &Terminal) -> Outcome {
    let Arguments { port: Port { port }, json, count, record, device } = arguments;
    let stakes = if count.is_some() { Stakes::Reads } else { Stakes::Logs };
    let connection = device.connect(port.as_deref(), record, stakes)?;
    device.introduce(&connection, port.as_deref(), terminal);
    let form = match json {
        true => Form::Json,
        false if terminal.can_draw && io::stdout().is_terminal() => Form::Panel,
        false => Form::Pairs,
    };
    let mut watch = Watch {
        row: Row::new(connection.family()),
        connection: &connection,
        terminal,
        form,
        left: count.map(NonZeroU64::get),
        is_silent: false,
        becomes_log_at: (!device.demo).then(|| Instant::now() + LOG_AFTER),
    };
    let watched = watch.follow();
    if form == Form::Panel {
        terminal.flush_messages();
        watch.draw();
        terminal.keep_status();
    }
    both(watched, connection.close().map_err(Into::into))
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Json,
    Pairs,
    Panel,
}

struct Watch<'a> {
    connection: &'a Connection,
    terminal: &'a Terminal,
    form: Form,
    row: Row,
    /// How many rows are still wanted.
    left: Option<u64>,
    is_silent: bool,
    /// `None` once the computer is kept awake, or if it need not be.
    becomes_log_at: Option<Instant>,
}

impl Watch<'_> {
    fn follow(&mut self) -> Outcome {
        let mut drawn_at = Instant::now();
        while self.left != Some(0) {
            ending::check()?;
            if self.becomes_log_at.take_if(|at| *at <= Instant::now()).is_some() {
                awake::keep(Need::Log, self.terminal);
            }
            match self.connection.next_event(DRAW_INTERVAL) {
                Some(event) => self.take_batch(event)?,
                None => self.check_silence()?,
            }
            if self.form == Form::Panel && drawn_at.elapsed() >= DRAW_INTERVAL {
                drawn_at = Instant::now();
                self.draw();
            }
        }
        Ok(())
    }

    /// A log is read the next morning, so its messages say when.
    fn log(&self, message: &str) {
        self.terminal
            .say(&format!("{} {message}", humantime::format_rfc3339_seconds(SystemTime::now())));
    }

    fn draw(&self) {
        let is_answering = self.connection.state().presence == Presence::Answering;
        self.terminal.draw(&panel::lines(&self.row, is_answering));
    }

    fn take_batch(&mut self, first: Event) -> Outcome {
        if self.connection.profile().rate == Rate::MAX {
            std::thread::sleep(HURRIED_INTERVAL);
        }
        let connection = self.connection;
        let rest = std::iter::from_fn(|| connection.next_event(Duration::ZERO));
        let mut lines = String::new();
        for event in [first].into_iter().chain(rest).take(LARGEST_BATCH) {
            lines.extend(self.take(event));
            if self.left == Some(0) {
                break;
            }
        }
        self.terminal.write(lines)
    }

    /// Returns the line for standard output, if this event completes one.
    fn take(&mut self, event: Event) -> Option<String> {
        notices::message(&event).iter().for_each(|message| self.log(message));
        match event {
            Event::Sample(sample, faults) if self.row.take(&sample, &faults) => {
                self.left = self.left.map(|left| left - 1);
                match self.form {
                    Form::Json => Some(self.row.json()),
                    Form::Pairs => Some(self.row.pairs()),
                    Form::Panel => None,
                }
            }
            Event::Notice(entry) => {
                self.follow_contact(&entry.notice);
                None
            }
            _ => None,
        }
    }

    fn follow_contact(&mut self, notice: &Notice) {
        match notice {
            Notice::PortLost if self.connection.is_open() => {
                self.is_silent = true;
                self.log(t!("host-reconnecting"));
            }
            Notice::PortBack => self.log(t!("event-port-back")),
            Notice::Answering if self.is_silent => {
                self.is_silent = false;
                self.log(t!("event-answering"));
            }
            _ => {}
        }
    }

    /// A log goes on through a controller's silence, and waits for an adapter that it can recognise.
    fn check_silence(&mut self) -> Outcome {
        let Some(problem) = self.connection.problem() else { return Ok(()) };
        if self.left.is_some() || !self.connection.is_open() {
            return Err(problem.into());
        } else if !std::mem::replace(&mut self.is_silent, true) {
            self.log(&problem.to_string());
        }
        Ok(())
    }
}
