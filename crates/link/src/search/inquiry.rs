use crate::driver::Probe;
use crate::{Failure, Instant, Profile, Progress, Unusable};

#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Found(Profile),
    /// Nobody has identified itself, so the chosen family goes on asking by itself.
    Assumed(Profile),
    Unusable(Unusable),
    /// With the most telling thing that came back.
    Nothing(Failure),
}

impl Outcome {
    /// For a profile that has asked which of its family's relatives is there.
    pub(super) fn assuming(profile: Profile) -> Self {
        Self::Assumed(Profile { detect: None, identifies: false, ..profile })
    }
}

/// The probes for one kind of line, and what their answers mean.
pub(super) trait Inquiry: Send {
    fn progress(&self) -> Progress;

    /// The baud rate of the next probe. `None` once the outcome is certain.
    fn baud_rate(&self) -> Option<u32>;

    fn begin_probe(&mut self, now: Instant) -> Option<Probe>;

    fn handle_bytes(&mut self, bytes: &[u8]);

    fn end_probe(&mut self);

    fn outcome(&self) -> Outcome;
}
