//! The settings of any driver that has some, for what backs them up, edits and restores them.

use std::collections::BTreeMap;

use super::{Command, Detail, Family, Notice, Register, gdz, geared, gim};
use crate::{Address, Content, OutOfRange, Refusal, Unit, Via, WriteState};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Gim(gim::Item),
    Gdz(gdz::Item),
}

/// An item with a value that it can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Gim(gim::Setting),
    Gdz(gdz::Setting),
}

/// Evaluates the same expression for either family's item or setting.
macro_rules! either {
    ($value:expr, $own:ident => $expression:expr) => {
        match $value {
            Self::Gim($own) => $expression,
            Self::Gdz($own) => $expression,
        }
    };
}

impl Item {
    /// It is empty for a family without settings.
    pub fn all(family: Family) -> Vec<Self> {
        match family {
            Family::Gim => gim::Item::ALL.iter().copied().map(Self::Gim).collect(),
            Family::Gdz => gdz::Item::ALL.iter().copied().map(Self::Gdz).collect(),
            _ => Vec::new(),
        }
    }

    /// Its name in files. Two families can use the same.
    pub fn name(self) -> &'static str {
        either!(self, item => item.name())
    }

    pub fn unit(self) -> Unit {
        either!(self, item => item.unit())
    }

    pub fn is_float(self) -> bool {
        either!(self, item => item.is_float())
    }

    /// The way to a driver can narrow them.
    pub fn limits(self, via: Option<Via>) -> [f64; 2] {
        match (self, via) {
            (Self::Gim(item), Some(via)) => gim::item_limits(via, item),
            _ => either!(self, item => item.limits()),
        }
    }

    pub fn is_writable(self) -> bool {
        !matches!(self, Self::Gim(item) if !item.is_writable())
    }

    pub fn needs_reboot(self) -> bool {
        match self {
            Self::Gim(item) => item.needs_reboot(),
            Self::Gdz(item) => self.cuts_link() || item == gdz::Item::EncoderType,
        }
    }

    pub fn is_address(self) -> bool {
        matches!(self, Self::Gim(gim::Item::CanId) | Self::Gdz(gdz::Item::Address))
    }

    pub fn cuts_link(self) -> bool {
        use gdz::Item::{Address, CanRate, Canopen, SerialRate};
        match self {
            Self::Gim(item) => gim::cuts_link(item),
            Self::Gdz(item) => matches!(item, Address | SerialRate | CanRate | Canopen),
        }
    }

    /// Whether it belongs to one actuator or one bus, so that it is restored only when it is chosen.
    pub fn is_individual(self) -> bool {
        self.cuts_link() || (self.shifts_position() && self != Self::Gim(gim::Item::GearRatio))
    }

    /// The settings from which a driver's position follows. All are whole numbers.
    pub fn of_reckoning(family: Family) -> Vec<Self> {
        match family {
            Family::Gim => gim::RECKONING.map(Self::Gim).into(),
            Family::Gdz => gdz::RECKONING.map(Self::Gdz).into(),
            _ => Vec::new(),
        }
    }

    /// Whether a change shifts the position that the driver counts.
    pub fn shifts_position(self) -> bool {
        match self {
            Self::Gim(item) => gim::RECKONING.contains(&item),
            Self::Gdz(item) => gdz::RECKONING.contains(&item),
        }
    }

    pub fn register(self) -> Register {
        match self {
            Self::Gim(item) => gim::Register::Item(item).into(),
            Self::Gdz(item) => item.into(),
        }
    }
}

impl Setting {
    pub fn new(item: Item, value: f64) -> Result<Self, OutOfRange> {
        match item {
            Item::Gim(item) => gim::Setting::new(item, value).map(Self::Gim),
            Item::Gdz(item) => gdz::Setting::new(item, value).map(Self::Gdz),
        }
    }

    pub fn item(self) -> Item {
        match self {
            Self::Gim(setting) => Item::Gim(setting.item()),
            Self::Gdz(setting) => Item::Gdz(setting.item()),
        }
    }

    pub fn value(self) -> f64 {
        either!(self, setting => setting.value())
    }
}

impl From<gim::Setting> for Setting {
    fn from(setting: gim::Setting) -> Self {
        Self::Gim(setting)
    }
}

/// One driver's settings, as far as they have been read.
#[derive(Clone, Debug, PartialEq)]
pub struct Configuration {
    pub family: Family,
    pub id: Address,
    pub firmware: Option<u32>,
    pub contents: BTreeMap<Item, Content>,
    /// The last batch of writes, in the order of sending.
    pub writes: Vec<(Setting, WriteState)>,
    /// Reads or writes are under way.
    pub busy: bool,
}

impl Configuration {
    pub fn content(&self, item: Item) -> Option<Content> {
        self.contents.get(&item).copied()
    }

    pub fn value(&self, item: Item) -> Option<f64> {
        self.content(item)?.value()
    }

    /// The command that writes these for good. `None` if one is another family's.
    pub fn write(&self, settings: &[Setting]) -> Option<Command> {
        let of_gim = |it: &Setting| if let Setting::Gim(own) = it { Some(*own) } else { None };
        let of_gdz = |it: &Setting| if let Setting::Gdz(own) = it { Some(*own) } else { None };
        Some(match self.family {
            Family::Gim => {
                let own = settings.iter().map(of_gim).collect::<Option<_>>()?;
                gim::Command::To(self.id, gim::Action::Write(own)).into()
            }
            _ => {
                let own = settings.iter().map(of_gdz).collect::<Option<_>>()?;
                geared::Command::To(self.id, geared::Action::Write(own)).into()
            }
        })
    }

    /// The command that reads all settings again.
    pub fn reload(&self) -> Command {
        match self.family {
            Family::Gim => gim::Command::To(self.id, gim::Action::Reload).into(),
            _ => geared::Command::To(self.id, geared::Action::Reload).into(),
        }
    }
}

impl From<&gim::ActuatorState> for Configuration {
    fn from(actuator: &gim::ActuatorState) -> Self {
        let content = |item: &gim::Item| {
            Some((Item::Gim(*item), actuator.content(gim::Register::Item(*item))?))
        };
        let firmware = actuator.content(gim::Register::Version).and_then(Content::value);
        Self {
            family: Family::Gim,
            id: actuator.id,
            firmware: firmware.map(|version| version as u32),
            contents: gim::Item::ALL.iter().filter_map(content).collect(),
            writes: actuator.writes.iter().map(|(it, state)| (Setting::Gim(*it), *state)).collect(),
            busy: actuator.busy,
        }
    }
}

impl From<&geared::DriverState> for Configuration {
    fn from(driver: &geared::DriverState) -> Self {
        let firmware = match driver.identity {
            Some(geared::Identity::Gdz(version)) => Some(version.application.into()),
            _ => None,
        };
        Self {
            family: Family::Gdz,
            id: driver.id,
            firmware,
            contents: driver.contents.iter().map(|(item, it)| (Item::Gdz(*item), *it)).collect(),
            writes: driver.writes.iter().map(|(it, state)| (Setting::Gdz(*it), *state)).collect(),
            busy: driver.busy,
        }
    }
}

impl Detail {
    /// `None` for a family without settings, and while nothing is known of a GDZ's.
    pub fn configuration(&self, address: Address) -> Option<Configuration> {
        match self {
            Self::Gim(bus) => bus.actuator(address).map(Into::into),
            Self::Geared(bus) => {
                bus.driver(address).filter(|it| !it.contents.is_empty()).map(Into::into)
            }
            _ => None,
        }
    }
}

impl Family {
    /// The command that gives a GIM another ID for good. A notice says when it has moved there.
    pub fn renumbering(self, from: Address, to: Address) -> Result<Command, Refusal> {
        match self {
            Self::Gim => {
                let setting = gim::Setting::new(gim::Item::CanId, to.into())?;
                Ok(gim::Command::To(from, gim::Action::Write(vec![setting])).into())
            }
            Self::Gdz | Self::Odrive => {
                let action = geared::Action::Order(geared::Order::Renumber(to));
                Ok(geared::Command::To(from, action).into())
            }
            _ => Err(Refusal::Unsupported),
        }
    }
}

impl Notice {
    /// Whether a batch of writes is over.
    pub fn ends_writes(&self) -> bool {
        matches!(
            self,
            Self::Gim(gim::Notice::WritesDone { .. })
                | Self::Geared(geared::Notice::WritesDone { .. })
        )
    }

    /// The address that a write would have put to use twice.
    pub fn taken_id(&self) -> Option<Address> {
        match *self {
            Self::Gim(gim::Notice::IdTaken(id)) | Self::Geared(geared::Notice::IdTaken(id)) => {
                Some(id)
            }
            _ => None,
        }
    }
}
