//! The loop of supervisor and recorder, for every front end.

use motorbench_link::{Instant, Intent, PortAction, PortId, Report, Supervisor};

use crate::PortNote;
use crate::format::Kind;
use crate::recorder::Recorder;

/// What a [`Conductor`] wants done, in the order of urgency.
pub enum Output {
    Port(PortAction),
    /// A complete chunk of the recording. The frames are out by then, so storing it delays none.
    Chunk(Vec<u8>),
    Report(Report),
}

/// A supervisor, and the recorder that follows it. It does no I/O and has no clock.
///
/// After any input, and at [`poll_deadline`](Self::poll_deadline), drain
/// [`poll_output`](Self::poll_output). A recording ends when the last port has closed.
pub struct Conductor {
    /// Takes the inputs that leave no bytes and change no setting, such as a lost port.
    pub supervisor: Supervisor,
    recorder: Option<Recorder>,
}

impl Default for Conductor {
    fn default() -> Self {
        Self::new(true)
    }
}

impl Conductor {
    pub fn new(records: bool) -> Self {
        Self { supervisor: Supervisor::default(), recorder: records.then(Recorder::default) }
    }

    /// Tells the recording what the supervisor does not know of a port.
    pub fn describe(&mut self, port: PortId, edit: impl FnOnce(&mut PortNote)) {
        if let Some(recorder) = &mut self.recorder {
            recorder.describe(port, edit);
        }
    }

    /// Names the recording's devices, for a list of recordings.
    pub fn title(&self) -> String {
        self.recorder.as_ref().map(Recorder::title).unwrap_or_default()
    }

    pub fn handle_bytes(&mut self, now: Instant, port: PortId, bytes: &[u8]) {
        if let Some(recorder) = &mut self.recorder {
            recorder.record(now, port, Kind::Received, bytes);
        }
        self.supervisor.handle_bytes(now, port, bytes);
    }

    pub fn handle_intent(&mut self, now: Instant, intent: Intent) {
        if let Some(recorder) = self.recorder.as_mut().filter(|_| intent != Intent::Acknowledge) {
            recorder.expect_change();
        }
        self.supervisor.handle_intent(now, intent);
    }

    /// `wall_ms` is the time of day at `now`, in ms since 1970.
    pub fn poll_output(&mut self, now: Instant, wall_ms: f64) -> Option<Output> {
        let action = self.supervisor.poll_action(now);
        if let Some(recorder) = &mut self.recorder {
            recorder.open(now, wall_ms, &self.supervisor);
            match &action {
                Some(PortAction::Write { port, frame, .. }) => {
                    recorder.record(now, *port, Kind::Sent, frame)
                }
                Some(_) => {}
                None => match recorder.follow(now, wall_ms, &mut self.supervisor) {
                    Some(chunk) => return Some(Output::Chunk(chunk)),
                    None if self.supervisor.is_empty() => *recorder = Recorder::default(),
                    None => {}
                },
            }
        }
        action.map(Output::Port).or_else(|| self.supervisor.poll_report(now).map(Output::Report))
    }

    pub fn poll_deadline(&self, now: Instant) -> Option<Instant> {
        let of_recorder = self.recorder.as_ref().and_then(Recorder::deadline);
        self.supervisor.poll_deadline(now).into_iter().chain(of_recorder).min()
    }

    /// Ends the open chunk early, because the page or the program is going.
    pub fn flush(&mut self) -> Option<Vec<u8>> {
        self.recorder.as_mut()?.flush()
    }
}
