use motorbench_notation::clock::{ClockError, Stamp};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seconds_between(earlier: &str, later: &str) -> Option<f64> {
    let [earlier, later] = [earlier, later].map(Stamp::read);
    Some(later.ok()?.since(earlier.ok()?)? as f64 / 1e6)
}

#[test]
fn the_time_between_two_stamps_is_known_in_every_form() {
    for (earlier, later, seconds) in [
        ("14:02:11", "14:02:12.5", 1.5),
        ("9:59:59,75", "10:00:00,00", 0.25),
        ("23:59:59", "00:00:01", 2.0),
        ("14:02:11", "14:02:10", -1.0),
        ("59:59.9", "00:00.1", 0.2),
        ("11:59:59 AM", "12:00:01 PM", 2.0),
        ("2026-12-31T23:59:59.5Z", "2027-01-01T00:00:00Z", 0.5),
        ("2026-03-29T01:59:59+01:00", "2026-03-29T03:00:00+02:00", 1.0),
        ("2026-03-29 00:00:00 -0330", "2026-03-29 03:30:01 UTC", 1.0),
        ("2026/02/28 23:59", "2026/03/01 0:01", 120.0),
        ("01.02.2026, 23:59:59", "02.02.2026, 00:00:00", 1.0),
        ("2/1/26 11:59:59 PM", "2/2/26 12:00:00 AM", 1.0),
        ("2026-12-01 10:00:00", "2026-12-02 10:00:01", 86_401.0),
    ] {
        assert_eq!(seconds_between(earlier, later), Some(seconds), "{earlier} to {later}");
    }
    assert_eq!(seconds_between("2026-12-01 10:00:00", "10:00:01"), None);
}

#[test]
fn what_is_no_time_or_could_be_two_is_refused() {
    assert_eq!(Stamp::read("1:30"), Err(ClockError::Ambiguous));
    for text in ["", "12", "10:75:00", "2026-13-40 10:00:00", "note: fast", "1:2:3:4", "10:00:00 x"]
    {
        assert_eq!(Stamp::read(text), Err(ClockError::NotATime), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_refused_or_no_time_after_itself(
        text in "([0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{1,4}[ Tµ])?[0-9:.,]{1,12}[-+ zpmİ0-9:]{0,5}",
    ) {
        prop_assert!(Stamp::read(&text).ok().is_none_or(|stamp| stamp.since(stamp) == Some(0)));
    }
}
