use motorbench_link::run::{Channel, Plan, Point};
use motorbench_runs::Departure;
use motorbench_text::describe::run::departure as remarks;

fn departure(channel: Channel, rest: f64, rows: &[(f64, f64)]) -> Departure {
    let points = rows.iter().map(|&(seconds, value)| Point { seconds, value }).collect();
    Departure::of(&Plan::new(channel, points).unwrap(), rest).unwrap()
}

#[test]
fn only_a_signal_run_that_starts_more_than_300_us_from_idle_asks() {
    for (first, asks) in [(1199.0, true), (1200.0, false), (1800.0, false), (1801.0, true)] {
        let departure = departure(Channel::Signal, 1500.0, &[(2.0, first), (3.0, 1500.0)]);
        assert_eq!(departure.needs_asking(), asks, "{first}");
    }
    assert!(!departure(Channel::Speed, 0.0, &[(0.0, 9000.0), (1.0, 0.0)]).needs_asking());
}

#[test]
fn of_a_jump_at_the_start_the_value_that_is_sent_counts() {
    let rows = [(0.0, 1500.0), (0.0, 1000.0), (1.0, 1000.0)];
    assert!(departure(Channel::Signal, 1500.0, &rows).needs_asking());
}

#[test]
fn remarks_name_the_start_and_the_reverse() {
    let said = |channel, rest, rows| remarks(departure(channel, rest, rows)).join(" ");
    assert_eq!(said(Channel::Speed, 0.0, &[(0.0, 0.0), (1.0, 30.0)]), "");
    assert_eq!(said(Channel::Position, 0.5, &[(0.0, 0.52), (1.0, -1.0)]), "");
    assert_eq!(
        said(Channel::Speed, 0.0, &[(0.0, 10.0), (1.0, -30.0)]),
        "This run starts away from rest, at 10\u{a0}rpm. It goes into reverse, to −30\u{a0}rpm."
    );
}
