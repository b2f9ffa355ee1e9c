use motorbench_link::slr::{SensorKind, SensorSetting};
use motorbench_recording::PortNote;

use crate::t;

pub(super) fn settings(note: &PortNote) -> Vec<(&'static str, String)> {
    vec![
        (t!("slr-power-module"), sensor(note.sensors.power_module)),
        (t!("slr-external"), sensor(note.sensors.external)),
    ]
}

pub fn sensor(sensor: SensorSetting) -> String {
    match (sensor.kind, sensor.beta.zip(sensor.r25)) {
        (SensorKind::Kty1a, _) => t!("slr-kty1a").into(),
        (SensorKind::Kty1b, _) => t!("slr-kty1b").into(),
        (SensorKind::Ntc, Some((beta, r25))) => t!("slr-ntc-with", beta, ohms = r25),
        (SensorKind::Ntc, None) => t!("slr-ntc").into(),
    }
}
