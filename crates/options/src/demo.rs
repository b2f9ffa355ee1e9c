//! The simulator that stands for each family in a demo.

use motorbench_link::{Family, Profile, ServoSignal, Via, VoltageClass};
use motorbench_sim::Model;

use crate::Form;

/// That of the simulated drivers which count before their gear.
const GEAR_RATIO: f64 = 8.0;

pub fn simulator(profile: &Profile) -> Model {
    match (profile.family, profile.via) {
        (Family::Sls, _) => Model::Sls,
        (Family::Slr, _) => Model::Slr,
        (Family::Spc2200, _) => Model::Spc2200,
        (Family::Gim, Via::Rs485) => Model::GimRs485,
        (Family::Gim, Via::UsbCan) => Model::GimUsbCan,
        (Family::Gim, _) => Model::GimSlcan,
        (Family::Gdz, Via::Rs485) => Model::GdzRs485,
        (Family::Gdz, Via::UsbCan) => Model::GdzUsbCan,
        (Family::Gdz, _) => Model::GdzSlcan,
        (Family::Odrive, Via::UsbCan) => Model::OdriveUsbCan,
        (Family::Odrive, _) => Model::OdriveSlcan,
    }
}

impl Form {
    /// Answers what is still open with what is known about the [`simulator`].
    pub fn answered_for_demo(mut self) -> Self {
        self.profile.detect = None;
        self.profile.identifies = false;
        if self.profile.via == Via::SocketCan || self.profile.lacks_line() {
            self.profile.via = Via::Slcan;
        }
        self.profile.gear_ratio = self.profile.gear_ratio.or(GEAR_RATIO.try_into().ok());
        if self.profile.family == Family::Sls {
            self.profile.voltage_class.get_or_insert(VoltageClass::V42);
        }
        // The simulators are set up one-way, and have the default sensors.
        self.idle = self.idle.or(ServoSignal::new(1000).ok());
        self.sensors_confirmed = true;
        self
    }
}
