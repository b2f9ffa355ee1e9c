use std::time::Duration;

use motorbench::trend::Trend;
use motorbench_link::Instant;

fn at(millis: u64) -> Instant {
    Instant::ORIGIN + Duration::from_millis(millis)
}

#[test]
fn a_single_spike_stays_visible_and_a_gap_stays_a_gap() {
    let mut trend = Trend::default();
    for (millis, value) in [(0, 0.0), (20, 100.0), (40, 0.0), (100, 50.0), (5000, 25.0)] {
        trend.push(at(millis), at(millis + 420), Some(value));
    }
    let drawing = trend.draw(at(30_000), 10.0).unwrap();
    assert_eq!((drawing.bottom, drawing.top), (0.0, 100.0));
    assert_eq!(drawing.path, "M0 0V1000L1 500M50 750V750");
    assert_eq!(trend.draw(at(40_000), 10.0), None);
}
