//! Measures the gaps between the frames that keep a controller's watchdog from tripping.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use strum::{EnumCount, VariantArray};

use crate::{Address, Instant};

/// The time between two frames that keep an armed or held controller alive.
///
/// The last gap ends when the controller is stopped or released, so one that was long enough to
/// disarm it counts too.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct KeepaliveGap {
    /// Rounded to a tenth.
    pub ms: f64,
    /// What took the largest part of the gap.
    pub waited_for: Wait,
}

/// What a link waits for between two keepalives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, EnumCount, VariantArray)]
pub enum Wait {
    /// A request to this controller was in flight, and had not timed out.
    Reply,
    /// The planned pause between two frames.
    Timer,
    /// The link was called later than it had asked to be.
    Computer,
    /// The line served others on the bus.
    OtherControllers,
}

/// The time since one controller's last keepalive.
struct OpenGap {
    address: Address,
    /// For each kind of [`Wait`].
    waited: [Duration; Wait::COUNT],
}

impl OpenGap {
    fn length(&self) -> Duration {
        self.waited.iter().sum()
    }

    fn main_cause(&self) -> Wait {
        let causes = Wait::VARIANTS.iter().copied();
        causes.max_by_key(|wait| self.waited[*wait as usize]).unwrap_or(Wait::Timer)
    }
}

#[derive(Default)]
pub(crate) struct GapMeter {
    /// This list allocates only when more controllers are armed than ever before.
    open: Vec<OpenGap>,
    longest: Option<(Duration, Wait)>,
}

impl GapMeter {
    pub fn longest(&self) -> Option<KeepaliveGap> {
        let (length, waited_for) = self.longest?;
        let tenths = (length.as_micros() as f64 / 100.0).round();
        Some(KeepaliveGap { ms: tenths / 10.0, waited_for })
    }

    /// Books the time from `start` to `end`, in which the link wanted to be called at `deadline`.
    /// Requests to the controllers in `asked` were in flight.
    pub fn note_wait(
        &mut self,
        start: Instant,
        end: Instant,
        deadline: Instant,
        asked: impl Iterator<Item = Address> + Clone,
    ) {
        let planned = deadline.min(end).since(start);
        let overdue = end.since(deadline.max(start));
        for gap in &mut self.open {
            let wait = match asked.clone().next() {
                None => Wait::Timer,
                Some(_) if asked.clone().any(|address| address == gap.address) => Wait::Reply,
                Some(_) => Wait::OtherControllers,
            };
            gap.waited[wait as usize] += planned;
            gap.waited[Wait::Computer as usize] += overdue;
        }
    }

    pub fn note_keepalive(&mut self, address: Address) {
        self.close_where(|open| open == address);
        self.open.push(OpenGap { address, waited: Default::default() });
    }

    /// Ends the gaps of these controllers, and keeps the longest.
    pub fn close_where(&mut self, is_over: impl Fn(Address) -> bool) {
        for gap in self.open.extract_if(.., |gap| is_over(gap.address)) {
            if self.longest.is_none_or(|(longest, _)| gap.length() > longest) {
                self.longest = Some((gap.length(), gap.main_cause()));
            }
        }
    }

    /// The time without a port is no gap between frames.
    pub fn handle_port_lost(&mut self) {
        self.open.clear();
    }
}
