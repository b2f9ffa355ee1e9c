//! What the rest of the crate knows about the SLR.

use std::ops::RangeInclusive;
use std::time::Duration;

use motorbench_protocol::sinus::BAUD_RATE;
use motorbench_protocol::slr::Request;

use super::Slr;
use crate::driver::Driver;
use crate::family::descriptor::FamilyDescriptor;
use crate::run::Channel;
use crate::search::Probe;
use crate::sinus::{self, SinusDriver, SinusObserver};
use crate::{Address, Command, Instant, Observer, Profile, Refusal};

pub(crate) struct Descriptor;

impl FamilyDescriptor for Descriptor {
    fn name(&self) -> &'static str {
        "slr"
    }

    fn addresses(&self, _: &Profile) -> Option<RangeInclusive<Address>> {
        None
    }

    fn baud_rate(&self, _: &Profile) -> u32 {
        BAUD_RATE
    }

    fn driver(&self, _: Instant, profile: &Profile) -> Box<dyn Driver> {
        Box::new(SinusDriver::new(Slr::default(), profile))
    }

    fn observer(&self, _: &Profile) -> Box<dyn Observer> {
        Box::new(SinusObserver::<Slr>::default())
    }

    fn freshness_margin(&self) -> Duration {
        sinus::FRESHNESS_MARGIN
    }

    fn probes(&self, _: Option<Address>) -> Vec<Probe> {
        vec![sinus::probe(Request::Status.encode())]
    }

    fn has_look_alikes(&self) -> bool {
        false
    }

    fn channels(&self) -> &'static [Channel] {
        &[Channel::Signal, Channel::SpeedShare]
    }

    fn run_command(
        &self,
        _: Address,
        channel: Channel,
        value: f64,
        _: Duration,
    ) -> Result<Command, Refusal> {
        sinus::run_command(channel, value)
    }
}
