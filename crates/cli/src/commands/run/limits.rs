//! The options that set a controller's limits.

use clap::Args;
use motorbench_host::{Connection, ErrorKind, Limit};
use motorbench_link::run::{Channel, Flaw};
use motorbench_link::spc2200::Setting;
use motorbench_link::{Family, Unit};
use motorbench_text::number::Range;
use motorbench_text::{describe, t};

use crate::failure::{Failure, Outcome};

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// SLS, SLR: how far from rest a setpoint may go, in % [default: 100]
    #[arg(long, value_name = "PERCENT")]
    throttle_limit: Option<String>,
    /// SLS, SLR: the motor current for a speed plan, in A (SLR: in %) [default: a quarter]
    #[arg(long, value_name = "CURRENT")]
    motor_current: Option<String>,
    /// SLS, SLR: the same for braking
    #[arg(long, value_name = "CURRENT")]
    regen_current: Option<String>,
    /// SLS, SLR: the controller's own ramp for a speed plan [default: 32]
    #[arg(long, value_name = "RAMP")]
    acceleration: Option<String>,
    /// SLS, SLR: the same for slowing down
    #[arg(long, value_name = "RAMP")]
    deceleration: Option<String>,
    /// SPC2200: a drive or Setup value by its maker's name, such as Umax=12
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// GIM: in rpm [default: 60]
    #[arg(long, value_name = "RPM")]
    speed_limit: Option<String>,
    /// GIM: in N·m [default: 1]
    #[arg(long, value_name = "NM")]
    torque_limit: Option<String>,
    /// ODrive-style GIM: in A, in place of the torque limit [default: 2]
    #[arg(long, value_name = "AMPERES")]
    current_limit: Option<String>,
    /// GIM: in rad from the position at arming [default: half a turn]
    #[arg(long, value_name = "RAD")]
    travel_limit: Option<String>,
    /// GIM: measured torque and travel also stop the motor, in every mode
    #[arg(long)]
    guard_all: bool,
}

type MakeLimit = fn(f64) -> Limit;

/// A limit, and how the user has asked for it.
pub struct Wanted {
    option: &'static str,
    text: String,
    limit: Limit,
}

/// A range for a number that the controller judges.
pub fn any_number(unit: Unit) -> Range {
    Range::float(-1e6, 1e6, unit)
}

/// An error is the remedy.
pub fn number(text: &str, range: Range) -> Result<f64, String> {
    range.parse(text).map_err(|error| describe::number_error(error, &range))
}

/// The limit that stands in a plan's way, if an option can change it.
pub fn option_for(family: Family, channel: Channel, flaw: Flaw) -> Option<&'static str> {
    // Only an actuator has a position, and limits for its targets.
    match (channel, flaw) {
        _ if !family.channels().contains(&Channel::Position) => None,
        (Channel::Speed, Flaw::OutOfRange(_)) | (_, Flaw::TooSteep(_)) => Some("--speed-limit"),
        (Channel::Torque, Flaw::OutOfRange(_)) => Some("--torque-limit"),
        (Channel::Position, Flaw::OutOfRange(_)) => Some("--travel-limit"),
        _ => None,
    }
}

fn setting(text: &str) -> Result<Limit, String> {
    let (code, value) = text.split_once('=').unwrap_or((text, ""));
    let setting = Setting::all().find(|one| one.code().eq_ignore_ascii_case(code.trim()));
    let setting = setting.ok_or_else(|| {
        t!("form-one-of", options = Vec::from_iter(Setting::all().map(Setting::code)).join(", "))
    })?;
    let [min, max] = setting.limits();
    // Rounding could turn a short time-out into none.
    let range = Range { step: setting.resolution(), ..Range::whole(min, max, setting.unit()) };
    Ok(Limit::Setting(setting, number(value, range)?))
}

impl Limits {
    pub fn parse(self) -> Outcome<Vec<Wanted>> {
        let whole = |unit| Range::whole(0, 100_000, unit);
        let numbers: [(_, _, _, MakeLimit); 9] = [
            (
                "throttle-limit",
                self.throttle_limit,
                Range::whole(1, 100, Unit::Percent),
                Limit::Throttle,
            ),
            ("motor-current", self.motor_current, any_number(Unit::None), Limit::MotorCurrent),
            ("regen-current", self.regen_current, any_number(Unit::None), Limit::RegenCurrent),
            ("acceleration", self.acceleration, whole(Unit::None), Limit::Acceleration),
            ("deceleration", self.deceleration, whole(Unit::None), Limit::Deceleration),
            ("speed-limit", self.speed_limit, any_number(Unit::Rpm), Limit::Speed),
            ("torque-limit", self.torque_limit, any_number(Unit::NewtonMetre), Limit::Torque),
            ("current-limit", self.current_limit, any_number(Unit::Ampere), Limit::Current),
            ("travel-limit", self.travel_limit, any_number(Unit::Radian), Limit::Travel),
        ];
        let numbers = numbers.into_iter().filter_map(|(option, text, range, limit)| {
            text.map(|text| (option, number(&text, range).map(limit), text))
        });
        let settings = self.set.into_iter().map(|text| ("set", setting(&text), text));
        let guard_all =
            self.guard_all.then(|| ("guard-all", Ok(Limit::GuardAll(true)), String::new()));
        let wanted = |(option, limit, text): (_, Result<_, String>, String)| match limit {
            Ok(limit) => Ok(Wanted { option, text, limit }),
            Err(remedy) => Err(Failure::bad_option(option, &text, &remedy)),
        };
        numbers.chain(settings).chain(guard_all).map(wanted).collect()
    }
}

impl Wanted {
    pub fn set(&self, connection: &mut Connection) -> Outcome {
        connection.set_limit(self.limit).map_err(|error| match error.kind() {
            ErrorKind::Input => Failure::bad_option(self.option, &self.text, &error.to_string()),
            _ => error.into(),
        })
    }
}
