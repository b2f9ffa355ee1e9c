use motorbench_link::actuator::GearRatio;
use motorbench_link::{
    Address, Bitrate, Family, Found, Profile, Rate, ServoSignal, Unit, Via, VoltageClass, gim,
};
use motorbench_notation::range::Range;

use crate::{Complaint, Remedy};

/// The options of a connection. A link can fill them in, and does nothing more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Form {
    pub profile: Profile,
    /// The idle signal counts as confirmed once the user presses Arm with it shown.
    pub idle: Option<ServoSignal>,
    /// The link or the user has named the sensors. Otherwise they are only assumed.
    pub sensors_confirmed: bool,
    pub demo: bool,
}

impl Default for Form {
    fn default() -> Self {
        let mut form = Self {
            profile: Profile::new(Family::Sls),
            idle: None,
            sensors_confirmed: false,
            demo: false,
        };
        form.choose_device(None);
        form
    }
}

pub fn signal_range() -> Range {
    Range::whole(ServoSignal::MIN.get(), ServoSignal::MAX.get(), Unit::Microsecond)
}

pub fn rate_range() -> Range {
    Range::continuous(Rate::RANGE.min, Rate::RANGE.max, 1.0, Unit::PerSecond)
}

/// The rates between the computer and a CAN adapter.
pub fn baud_range() -> Range {
    Range::whole(9600, 3_000_000, Unit::Baud)
}

/// Beta of an NTC. A link may also say 0 or 1, as the maker's tool does for the KTY types.
pub fn beta_range() -> Range {
    Range::whole(1000, 10_000, Unit::Kelvin)
}

pub fn r25_range() -> Range {
    Range::whole(10, 10_000_000, Unit::Ohm)
}

pub fn gear_range() -> Range {
    Range::continuous(GearRatio::RANGE.min, GearRatio::RANGE.max, 0.001, Unit::None)
}

/// `None` for a family that has a port to itself.
pub fn id_range(profile: &Profile) -> Option<Range> {
    let addresses = match profile.family {
        _ if profile.detect.is_some() => Some(0..=gim::highest_id(Via::Rs485)),
        // It may turn out to be an ODrive-style driver, whose nodes start at 0.
        Family::Gim if profile.identifies && profile.via.is_can() => {
            Some(0..=gim::highest_id(profile.via))
        }
        _ => profile.addresses(),
    };
    addresses.map(|addresses| Range::whole(*addresses.start(), *addresses.end(), Unit::None))
}

impl Form {
    /// The query parameters, in the order in which they must be applied.
    pub const PARAMETERS: &[&str] = &[
        "device", "via", "bitrate", "baud", "id", "gear", "voltage", "beta", "r25", "idle", "rate",
        "demo",
    ];

    /// Changes the family or the transport. An address that no longer exists is dropped, and so
    /// is the serial rate of another kind of adapter.
    pub fn choose(&mut self, change: impl FnOnce(&mut Profile)) {
        let via = self.profile.via;
        change(&mut self.profile);
        self.profile.serial_rate.take_if(|_| self.profile.via != via);
        let valid = id_range(&self.profile).map(|range| range.min..=range.max);
        self.profile.id.take_if(|id| valid.is_none_or(|valid| !valid.contains(&f64::from(*id))));
    }

    /// `None` asks for detection.
    pub fn choose_device(&mut self, device: Option<Family>) {
        let family = device.unwrap_or(Family::Sls);
        let detect = device.is_none().then_some(Found { family, id: None });
        let identifies = family.sold_as() == Family::Gim;
        self.choose(|profile| {
            // A bit rate that the user has not changed follows the device.
            let [usual, next] = [profile.family, family].map(|it| Profile::new(it).bitrate);
            let bitrate = if profile.bitrate == usual { next } else { profile.bitrate };
            *profile = Profile { family, detect, identifies, bitrate, ..*profile };
            if profile.lacks_line() {
                profile.via = Via::Slcan;
            }
        });
    }

    pub fn device(&self) -> Option<Family> {
        self.profile.device().map(|device| device.family)
    }

    fn takes_gear_ratio(&self) -> bool {
        self.device().is_none_or(|family| family.sold_as() == Family::Gim)
    }

    /// The query that fills in a form like this one.
    pub fn query(&self) -> String {
        let profile = self.profile;
        let device = self.device();
        let sensor = Some(profile.sensors.power_module).filter(|_| device == Some(Family::Slr));
        let beta = sensor.and_then(|sensor| [Some(0), Some(1), sensor.beta][sensor.kind as usize]);
        let via = Some(profile.via).filter(|_| device.map(Family::sold_as) == Some(Family::Gim));
        let takes_idle = matches!(device, None | Some(Family::Sls | Family::Slr));
        let rate = profile.rate.get().map_or("max".into(), |rate| rate.to_string());
        let values: [Option<String>; Self::PARAMETERS.len()] = [
            device.map(|family| family.name().into()),
            via.map(|via| via.name().into()),
            via.filter(|via| via.is_can()).map(|_| profile.bitrate.per_second().to_string()),
            via.filter(|via| via.is_can()).and(profile.serial_rate).map(|rate| rate.to_string()),
            profile.id.map(|id| id.to_string()),
            profile.gear_ratio.filter(|_| self.takes_gear_ratio()).map(|it| it.get().to_string()),
            profile
                .voltage_class
                .filter(|_| matches!(device, None | Some(Family::Sls)))
                .map(|class| class.nominal().to_string()),
            beta.map(|beta| beta.to_string()),
            sensor
                .filter(|_| beta > Some(1))
                .and_then(|sensor| sensor.r25)
                .map(|ohms| ohms.to_string()),
            self.idle.filter(|_| takes_idle).map(|idle| idle.get().to_string()),
            (profile.rate != Rate::default()).then_some(rate),
            self.demo.then(|| "1".into()),
        ];
        let pairs = Self::PARAMETERS
            .iter()
            .zip(values)
            .filter_map(|(name, value)| Some(format!("{name}={}", value?)));
        pairs.collect::<Vec<_>>().join("&")
    }

    /// Takes what `parameter` finds. Returns a complaint for each value that had to be ignored.
    pub fn fill(&mut self, parameter: impl Fn(&str) -> Option<String>) -> Vec<Complaint> {
        let complaints = Self::PARAMETERS.iter().filter_map(|name| {
            let value = parameter(name)?;
            let remedy = self.set(name, &value.trim().to_lowercase()).err()?;
            Some(Complaint::new(name, &value, remedy))
        });
        complaints.collect()
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), Remedy> {
        let number =
            |range: Range| range.parse(value).map_err(|error| Remedy::Number(error, range));
        match name {
            "device" => {
                let family = one_of(value, Family::ALL, |family| family.name().into())?;
                self.choose_device(Some(family));
            }
            "via" => {
                let via = one_of(value, Via::ALL, |via| via.name().into())?;
                if via == Via::SocketCan && !cfg!(target_os = "linux") {
                    return Err(Remedy::UseCommand);
                } else if (Profile { via, ..self.profile }).lacks_line() {
                    return Err(Remedy::UseCan);
                }
                self.profile.via = via;
                // Only a GIM can be behind a CAN adapter.
                self.choose_device(
                    self.device().or(self.profile.via.is_can().then_some(Family::Gim)),
                );
            }
            "bitrate" => {
                self.profile.bitrate =
                    one_of(value, Bitrate::ALL, |rate| rate.per_second().to_string())?
            }
            "baud" if !self.profile.via.is_can() => return Err(Remedy::NameCanAdapter),
            "baud" => self.profile.serial_rate = Some(number(baud_range())? as u32),
            "id" => {
                let range = id_range(&self.profile).ok_or(Remedy::NameBus)?;
                self.profile.id = Some(number(range)? as Address);
            }
            "gear" if !self.takes_gear_ratio() => return Err(Remedy::NameGim),
            "gear" => self.profile.gear_ratio = number(gear_range())?.try_into().ok(),
            "beta" => {
                let beta =
                    number(Range::whole(0, 1, Unit::None)).or_else(|_| number(beta_range()))?;
                self.profile.sensors.power_module.set_beta(beta as u16);
                self.sensors_confirmed = true;
            }
            "r25" => self.profile.sensors.power_module.r25 = Some(number(r25_range())? as u32),
            "voltage" => {
                self.profile.voltage_class =
                    Some(one_of(value, &VoltageClass::ALL, |class| class.nominal().to_string())?);
            }
            "idle" => self.idle = ServoSignal::nearest(number(signal_range())?).ok(),
            "rate" if value == "max" => self.profile.rate = Rate::MAX,
            "rate" => {
                self.profile.rate = Rate::per_second(number(rate_range())?).unwrap_or_default()
            }
            "demo" => self.demo = one_of(value, &[0, 1], |flag| flag.to_string())? == 1,
            _ => {}
        }
        Ok(())
    }
}

fn one_of<T: Copy>(value: &str, options: &[T], name: impl Fn(T) -> String) -> Result<T, Remedy> {
    let names: Vec<_> = options.iter().map(|option| name(*option)).collect();
    let index = names.iter().position(|name| name == value);
    index.map(|index| options[index]).ok_or(Remedy::OneOf(names))
}
