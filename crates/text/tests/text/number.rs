use motorbench_link::Unit;
use motorbench_text::number::{NumberError, Range, format, in_range};
use proptest::prelude::*;

fn amps() -> Range {
    Range::continuous(-2000.0, 2_000_000.0, 0.1, Unit::Ampere)
}

#[test]
fn numbers_are_read_as_people_type_them() {
    for (typed, value) in [
        ("12,5", 12.5),
        ("12.5", 12.5),
        ("  12.5 A ", 12.5),
        ("12,5a", 12.5),
        ("−3", -3.0),
        ("- 3", -3.0),
        ("+3.", 3.0),
        (",5", 0.5),
        ("1 500", 1500.0),
        ("1\u{202f}500,25", 1500.25),
        ("1,500.25", 1500.25),
        ("1.500,25", 1500.25),
        ("1,000,000", 1e6),
        ("0,500", 0.5),
        ("1500,000", 1500.0),
        ("1.5e-3", 0.0015),
    ] {
        assert_eq!(amps().parse(typed), Ok(value), "{typed}");
    }
    assert_eq!(Range::whole(800, 2200, Unit::Microsecond).parse("1500 US"), Ok(1500.0));
}

#[test]
fn nothing_is_guessed() {
    let ambiguous = NumberError::Ambiguous { as_thousands: 1500.0, as_decimal: 1.5 };
    for (typed, error) in [
        ("1,500", ambiguous),
        ("1.500 A", ambiguous),
        ("1 5", NumberError::NotANumber),
        ("1,2,3", NumberError::NotANumber),
        ("1-2", NumberError::NotANumber),
        ("--1", NumberError::NotANumber),
        ("NaN", NumberError::NotANumber),
        ("0x10", NumberError::NotANumber),
        (" ", NumberError::Empty),
        ("500 mA", NumberError::WrongUnit),
        ("-2000.1", NumberError::OutOfRange),
        ("1e999", NumberError::OutOfRange),
    ] {
        assert_eq!(amps().parse(typed), Err(error), "{typed}");
    }
    assert_eq!(
        Range::whole(800, 2200, Unit::Microsecond).parse("1500.5"),
        Err(NumberError::BetweenSteps)
    );
    assert_eq!(amps().parse(&"1".repeat(100)), Err(NumberError::NotANumber));
}

#[test]
fn the_range_that_is_shown_can_be_typed() {
    let range = Range::continuous(0.0, 9000.549, 1.0, Unit::Rpm);
    assert_eq!(range.parse(&in_range(&range, range.max)), Ok(9000.0));
    assert_eq!(Range::continuous(0.0, 12.3, 0.1, Unit::Ampere).parse("12.3"), Ok(12.3));
}

#[test]
fn zero_has_no_sign() {
    assert_eq!([format(-0.04, 1), format(-0.06, 1)], ["0.0", "−0.1"]);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn whatever_is_accepted_is_in_range(typed in "[0-9 .,'eE+−µA-]{0,12}|\\PC{0,8}") {
        if let Ok(value) = amps().parse(&typed) {
            prop_assert!((-2000.0..=2e6).contains(&value));
        }
    }

    #[test]
    fn what_a_field_shows_is_read_back(thousandths in -99_000..99_000) {
        let (range, value) = (Range::continuous(-99.0, 99.0, 0.001, Unit::Radian), f64::from(thousandths) / 1000.0);
        prop_assert_eq!(range.parse(&in_range(&range, value)), Ok(value));
    }
}
