//! What the rest of the crate knows about the SLS.

use std::ops::RangeInclusive;
use std::time::Duration;

use motorbench_protocol::sinus::BAUD_RATE;
use motorbench_protocol::sls::Request;

use super::Sls;
use crate::driver::Driver;
use crate::family::descriptor::FamilyDescriptor;
use crate::run::Channel;
use crate::search::Probe;
use crate::sinus::{self, SinusDriver, SinusObserver};
use crate::{Address, Command, Instant, Observer, Profile, Refusal};

pub(crate) struct Descriptor;

impl FamilyDescriptor for Descriptor {
    fn name(&self) -> &'static str {
        "sls"
    }

    fn addresses(&self, _: &Profile) -> Option<RangeInclusive<Address>> {
        None
    }

    fn baud_rate(&self, _: &Profile) -> u32 {
        BAUD_RATE
    }

    fn driver(&self, _: Instant, profile: &Profile) -> Box<dyn Driver> {
        Box::new(SinusDriver::new(Sls, profile))
    }

    fn observer(&self, _: &Profile) -> Box<dyn Observer> {
        Box::new(SinusObserver::<Sls>::default())
    }

    fn freshness_margin(&self) -> Duration {
        sinus::FRESHNESS_MARGIN
    }

    fn probes(&self, _: Option<Address>) -> Vec<Probe> {
        // What the SLR's request does to an SLS is not documented, so the SLS gets two chances.
        [Request::Status; 2].map(|request| sinus::probe(request.encode())).into()
    }

    fn has_look_alikes(&self) -> bool {
        false
    }

    fn channels(&self) -> &'static [Channel] {
        &[Channel::Signal, Channel::Speed]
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
