//! Which columns make the run: as the titles say beyond doubt, or as the user picks them.

use motorbench_link::Unit;
use motorbench_link::run::Channel;
use serde::{Deserialize, Serialize};

use super::cell;
use super::error::FileError;
use super::table::Outline;
use super::title::{Certainty, Quantity, StatedUnit, TitleMeaning};
use super::unit::{ColumnUnit, UnitFactors};

/// The time and the setpoint, by their columns' indices.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Selection {
    pub time: usize,
    pub time_unit: ColumnUnit,
    pub setpoint: usize,
    pub channel: Channel,
    pub unit: ColumnUnit,
    /// The file was not written as a plan. Its time counts from the first row, and it may have rows
    /// without a setpoint.
    pub is_log: bool,
}

/// A selection while the user makes it. Only what the file states is filled in for them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Picks {
    pub time: Option<usize>,
    pub time_unit: Option<ColumnUnit>,
    pub setpoint: Option<usize>,
    pub channel: Option<Channel>,
    pub unit: Option<ColumnUnit>,
}

impl From<Selection> for Picks {
    fn from(selection: Selection) -> Self {
        Self {
            time: Some(selection.time),
            time_unit: Some(selection.time_unit),
            setpoint: Some(selection.setpoint),
            channel: Some(selection.channel),
            unit: Some(selection.unit),
        }
    }
}

impl Picks {
    /// Picks the time's column, if only one column can be the time.
    pub fn new(outline: &Outline) -> Self {
        let times = |certainty: Certainty| {
            outline.columns(|column, meaning| {
                meaning.quantity == Quantity::Time
                    && meaning.certainty == certainty
                    && !outline.hidden_columns.contains(&column)
            })
        };
        match (&times(Certainty::Plain)[..], &times(Certainty::Hint)[..]) {
            ([only], _) | ([], [only]) => Self::default().with_time(outline, *only),
            _ => Self::default(),
        }
    }

    pub fn with_time(self, outline: &Outline, column: usize) -> Self {
        let meaning = outline.meaning(column);
        let first = outline.cells(column).next().and_then(|first| cell::read(first, None).ok());
        let time_unit = match meaning.unit {
            _ if outline.is_clock(column) => Some(ColumnUnit::Second),
            StatedUnit::Unit(unit) => unit.factor(ColumnUnit::OF_TIME).map(|_| unit),
            StatedUnit::Unknown => None,
            StatedUnit::Nothing => first
                .and_then(ColumnUnit::of_epoch)
                .or((meaning.certainty == Certainty::Plain).then_some(ColumnUnit::Second)),
        };
        Self { time: Some(column), time_unit, ..self }
    }

    /// `channels` are those of the device.
    pub fn with_setpoint(self, outline: &Outline, column: usize, channels: &[Channel]) -> Self {
        let picks = Self { setpoint: Some(column), channel: None, unit: None, ..self };
        let channel = match channels {
            [only] => Some(*only),
            _ => outline.meaning(column).channel().filter(|channel| channels.contains(channel)),
        };
        channel.map_or(picks, |channel| picks.with_channel(outline, channel))
    }

    pub fn with_channel(self, outline: &Outline, channel: Channel) -> Self {
        let units = ColumnUnit::of_channel(channel);
        let unit = self.setpoint.and_then(|column| match (outline.meaning(column).unit, units) {
            _ if outline.may_hold_fractions(column, channel) => None,
            (StatedUnit::Unit(unit), _) => unit.factor(units).map(|_| unit),
            (StatedUnit::Nothing, [(only, _)]) => Some(*only),
            (StatedUnit::Nothing, _) => {
                outline.unit_in_cells(column).filter(|unit| unit.factor(units).is_some())
            }
            (StatedUnit::Unknown, _) => None,
        });
        Self { channel: Some(channel), unit, ..self }
    }

    /// `None` while something is missing, or one column is picked for both.
    pub fn selection(self) -> Option<Selection> {
        Some(Selection {
            time: self.time?,
            time_unit: self.time_unit?,
            setpoint: self.setpoint.filter(|_| self.setpoint != self.time)?,
            channel: self.channel?,
            unit: self.unit?,
            is_log: true,
        })
    }
}

impl Outline {
    fn columns(&self, is_meant: impl Fn(usize, TitleMeaning) -> bool) -> Vec<usize> {
        (0..self.titles.len()).filter(|column| is_meant(*column, self.meaning(*column))).collect()
    }

    pub(super) fn has_numbers(&self, column: usize) -> bool {
        self.cells(column).any(cell::is_data)
    }

    /// The one unit that the numbers of the first rows have behind them.
    fn unit_in_cells(&self, column: usize) -> Option<ColumnUnit> {
        let mut units = self.cells(column).filter(|cell| *cell != "0").map(cell::own_unit);
        let first = units.next()?;
        first.filter(|_| units.all(|unit| unit == first))
    }

    /// A workbook stores 20 % as 0.2, and a formula can lose the format that says so.
    pub fn may_hold_fractions(&self, column: usize, channel: Channel) -> bool {
        let is_small = |text: &str| cell::read(text, None).is_ok_and(|number| number <= 1.0);
        self.sheet.is_some() && channel.unit() == Unit::Percent && self.cells(column).all(is_small)
    }

    /// Whether `other` could be the setpoint just as well as a column that is named as `named`.
    fn is_rival(&self, other: usize, named: TitleMeaning, channels: &[Channel]) -> bool {
        let meaning = self.meaning(other);
        let is_text = self.cells(other).next().is_some() && !self.has_numbers(other);
        match meaning.quantity {
            _ if named.certainty == Certainty::ThrustStand => {
                meaning.certainty >= Certainty::Plain && meaning.quantity == named.quantity
            }
            _ if is_text && meaning.certainty == Certainty::Hint => false,
            Quantity::Time | Quantity::Measurement => false,
            Quantity::AnySetpoint => true,
            // Where a servo signal is sent, speed and torque are what comes of it.
            Quantity::Setpoint(Channel::Signal) => true,
            Quantity::Setpoint(channel) => channels.contains(&channel),
            // A torque is mostly measured, and is the most dangerous setpoint to mistake.
            Quantity::Other => named.channel() == Some(Channel::Torque) && self.has_numbers(other),
        }
    }

    /// A file that holds nothing but times and another device's setpoints leaves nothing to choose.
    fn check_device(&self, channels: &[Channel]) -> Result<(), FileError> {
        let others = self.columns(|column, meaning| {
            meaning.quantity != Quantity::Time && self.has_numbers(column)
        });
        let foreign = |column: &usize| {
            let meaning = self.meaning(*column);
            let named = meaning.channel().filter(|_| meaning.certainty >= Certainty::Plain);
            named.filter(|channel| !channels.contains(channel))
        };
        match others.iter().map(foreign).collect::<Option<Vec<_>>>().as_deref() {
            Some([channel, ..]) => Err(FileError::OtherChannel(*channel)),
            _ => Ok(()),
        }
    }

    /// A selection that was made for another file with these titles, as far as it can hold for this
    /// one. A unit that the file states wins.
    pub fn reapply(&self, earlier: Selection) -> Option<Selection> {
        let unit = |column: usize, chosen: ColumnUnit, units: UnitFactors| {
            if column >= self.titles.len() || self.hidden_columns.contains(&column) {
                return None;
            }
            let unit = match self.meaning(column).unit {
                StatedUnit::Unit(stated) => stated,
                _ => self.unit_in_cells(column).unwrap_or(chosen),
            };
            unit.factor(units).map(|_| unit)
        };
        let selection = Selection {
            time_unit: unit(earlier.time, earlier.time_unit, ColumnUnit::OF_TIME)?,
            unit: unit(earlier.setpoint, earlier.unit, ColumnUnit::of_channel(earlier.channel))?,
            ..earlier
        };
        // Under the same title, one workbook may have 0.5 where another has 50.
        let has_same_scale = self.sheet.is_none()
            || self.may_hold_fractions(selection.setpoint, selection.channel)
                == (selection.unit == ColumnUnit::Fraction);
        has_same_scale.then_some(selection)
    }

    /// The columns, if the titles leave no doubt. `channels` are those of the device.
    pub fn clear_selection(&self, channels: &[Channel]) -> Result<Option<Selection>, FileError> {
        self.check_device(channels)?;
        let named = self.columns(|_, meaning| {
            let is_own = meaning.channel().is_some_and(|channel| channels.contains(&channel));
            is_own && meaning.certainty >= Certainty::Plain
        });
        let unrivalled = named.into_iter().filter(|&column| {
            let meaning = self.meaning(column);
            self.columns(|other, _| other != column && self.is_rival(other, meaning, channels))
                .is_empty()
        });
        let [column] = unrivalled.collect::<Vec<_>>()[..] else { return Ok(None) };
        if self.hidden_columns.contains(&column) {
            return Ok(None);
        }
        let meaning = self.meaning(column);
        let mut picks = Picks::new(self).with_setpoint(self, column, channels);
        if let Some(channel) = picks.channel
            && meaning.unit == StatedUnit::Nothing
            && !self.may_hold_fractions(column, channel)
        {
            picks.unit.get_or_insert(ColumnUnit::of_channel(channel)[0].0);
        }
        Ok(picks.selection().map(|selection| {
            let certainties = [meaning.certainty, self.meaning(selection.time).certainty];
            Selection { is_log: certainties != [Certainty::Plain; 2], ..selection }
        }))
    }
}
