use motorbench_protocol::slr::{Sensor, SensorError};
use serde::{Deserialize, Serialize};

use crate::{Absence, Value};

/// What the user says about the two temperature sensors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sensors {
    pub power_module: SensorSetting,
    pub external: SensorSetting,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum SensorKind {
    #[default]
    Kty1a,
    Kty1b,
    Ntc,
}

/// An NTC gives no temperature until both of its numbers are known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SensorSetting {
    pub kind: SensorKind,
    pub beta: Option<u16>,
    pub r25: Option<u32>,
}

impl SensorSetting {
    /// Takes Beta as the maker's tool shows it, where 0 and 1 stand for the KTY types.
    pub fn set_beta(&mut self, beta: u16) {
        match beta {
            0 => self.kind = SensorKind::Kty1a,
            1 => self.kind = SensorKind::Kty1b,
            _ => *self = Self { kind: SensorKind::Ntc, beta: Some(beta), ..*self },
        }
    }

    pub(super) fn celsius(self, raw: u8) -> Value {
        let sensor = match (self.kind, self.beta.zip(self.r25)) {
            (SensorKind::Kty1a, _) => Sensor::Kty1a,
            (SensorKind::Kty1b, _) => Sensor::Kty1b,
            (SensorKind::Ntc, Some((beta, r25))) => Sensor::Ntc { beta, r25 },
            (SensorKind::Ntc, None) => return Err(Absence::NeedsSensor),
        };
        sensor.celsius(raw).map_err(|error| match error {
            SensorError::Shorted => Absence::SensorShorted,
            SensorError::Open => Absence::SensorOpen,
            _ => Absence::NeedsSensor,
        })
    }

    /// For a sensor that only some controllers have: a KTY at the very end of its scale is none.
    pub(super) fn celsius_if_fitted(self, raw: u8) -> Value {
        if raw == 0 && self.kind != SensorKind::Ntc {
            Err(Absence::NotFitted)
        } else {
            self.celsius(raw)
        }
    }
}
