use std::f64::consts::{FRAC_PI_2, PI};

use motorbench_link::{Bound, Guard, Reading, Unit};
use motorbench_text::describe;
use motorbench_text::number::{NumberError, Range};
use motorbench_text::units::{AngleUnit, Conversion, SpeedUnit, Units};
use proptest::prelude::*;
use strum::VariantArray;

fn pick(angle: AngleUnit, speed: SpeedUnit) {
    let mut units = Units::default();
    (units.angle, units.speed) = (angle, speed);
    units.make_current();
}

fn words(reading: Reading, value: f64) -> String {
    describe::value(reading, Ok(value)).replace('\u{a0}', " ")
}

#[test]
fn readings_follow_the_picked_units_and_others_stay() {
    assert_eq!(words(Reading::Position, FRAC_PI_2), "1.571 rad");
    pick(AngleUnit::Degrees, SpeedUnit::RadiansPerSecond);
    assert_eq!(words(Reading::Position, FRAC_PI_2), "90.0 °");
    assert_eq!(words(Reading::Speed, 6000.0), "628.3 rad/s");
    assert_eq!(words(Reading::Voltage, 36.5), "36.5 V");
    pick(AngleUnit::Turns, SpeedUnit::Rpm);
    assert_eq!(words(Reading::Position, -FRAC_PI_2), "−0.250 turns");
    assert_eq!(words(Reading::Speed, 6000.0), "6000 rpm");
}

#[test]
fn a_guard_reads_as_it_was_typed() {
    pick(AngleUnit::Degrees, SpeedUnit::RadiansPerSecond);
    let limit = Conversion::of(Unit::Rpm).from_screen(100.0);
    assert!((limit - 954.929_66).abs() < 1e-5);
    let (reading, bound) = (Reading::Speed, Bound::Maximum);
    let guard = Guard { address: None, reading, bound, limit, hold_ms: 0, stops: true };
    assert_eq!(describe::run::guard(guard), "Stop if Speed is above 100\u{a0}rad/s");
}

#[test]
fn a_field_takes_only_the_unit_that_it_shows() {
    pick(AngleUnit::Degrees, SpeedUnit::RadiansPerSecond);
    let speeds = Conversion::of(Unit::Rpm).range(Range::continuous(-50.0, 50.0, 0.1, Unit::Rpm));
    assert_eq!((speeds.min, speeds.max, speeds.step), (-5.23, 5.23, 0.01));
    assert_eq!(speeds.parse("3 rad/s"), Ok(3.0));
    assert_eq!(speeds.parse("3 rpm"), Err(NumberError::WrongUnit));
    let angles = Conversion::of(Unit::Radian).range(Range::float(0.0, PI, Unit::Radian));
    assert_eq!(angles.parse("180°"), Ok(180.0));
    assert_eq!(Conversion::for_field(Range::whole(0, 3300, Unit::Rpm)).unit, Unit::Rpm);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn no_unit_widens_a_field(
        min in -1e4..0.0, max in 0.0..1e4, angle in 0..3usize, is_speed: bool,
    ) {
        pick(AngleUnit::VARIANTS[angle], SpeedUnit::RadiansPerSecond);
        let (step, unit) = if is_speed { (0.1, Unit::Rpm) } else { (0.001, Unit::Radian) };
        let (own, conversion) = (Range { min, max, unit, step, stepped: false }, Conversion::of(unit));
        let shown = conversion.range(own);
        prop_assert!(conversion.from_screen(shown.min) >= min - 1e-9);
        prop_assert!(conversion.from_screen(shown.max) <= max + 1e-9);
    }
}

#[test]
fn a_target_can_reach_a_limit_that_was_typed_in_the_same_unit() {
    pick(AngleUnit::Degrees, SpeedUnit::RadiansPerSecond);
    for (unit, step, typed) in [(Unit::Radian, 0.001, 180.0), (Unit::Rpm, 0.1, 3.0)] {
        let conversion = Conversion::of(unit);
        let limit = conversion.from_screen(typed);
        let shown = conversion.range(Conversion::field_range(-limit, limit, step, unit));
        assert_eq!([shown.min, shown.max], [-typed, typed]);
    }
}
