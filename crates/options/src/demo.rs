//! The simulator that stands for each family in a demo.

use motorbench_link::{Family, Profile, ServoSignal, Via, VoltageClass};
use motorbench_sim::Model;

use crate::Form;

pub fn simulator(profile: &Profile) -> Model {
    match (profile.family, profile.via) {
        (Family::Sls, _) => Model::Sls,
        (Family::Slr, _) => Model::Slr,
        (Family::Spc2200, _) => Model::Spc2200,
        (Family::Gim, Via::Rs485) => Model::GimRs485,
        (Family::Gim, Via::Slcan) => Model::GimSlcan,
        (Family::Gim, Via::UsbCan) => Model::GimUsbCan,
    }
}

impl Form {
    /// Answers what is still open with what is known about the [`simulator`].
    pub fn answered_for_demo(mut self) -> Self {
        self.profile.detect = None;
        if self.profile.family == Family::Sls {
            self.profile.voltage_class.get_or_insert(VoltageClass::V42);
        }
        // The simulators are set up one-way, and have the default sensors.
        self.idle = self.idle.or(ServoSignal::new(1000).ok());
        self.sensors_confirmed = true;
        self
    }
}
