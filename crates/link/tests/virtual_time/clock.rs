use std::time::Duration;

use motorbench_link::Clock;

#[test]
fn the_clock_counts_sleep_and_never_goes_back() {
    let mut clock = Clock::default();
    let start = clock.read(1000.0, 5_000_000.0);
    assert_eq!(clock.read(1020.0, 5_000_021.0).since(start), Duration::from_millis(20));
    assert_eq!(clock.read(1040.0, 5_060_041.0).since(start), Duration::from_millis(60_040));
    assert_eq!(clock.read(1060.0, 1_000_000.0).since(start), Duration::from_millis(60_060));
}
