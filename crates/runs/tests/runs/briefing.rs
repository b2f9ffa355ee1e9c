use motorbench_link::Preview;
use motorbench_link::run::{Channel, Point, Reach};
use motorbench_runs::{Briefing, Draft, FlawedRow};

fn briefing(values: [f64; 2], is_reversed: bool) -> Result<Briefing, FlawedRow> {
    let reach = Some(Reach { min: 0.0, max: 100.0, steepest: f64::INFINITY });
    let preview = Preview { reach, rest: Some(0.0), is_reversed, ..Preview::default() };
    let points =
        [2.0, 3.0].into_iter().zip(values).map(|(seconds, value)| Point { seconds, value });
    Briefing::new(&Draft::new(Channel::Step, points.collect()), &preview)
}

#[test]
fn a_briefing_has_the_wait_and_the_jump_from_rest() {
    let briefing = briefing([20.0, 0.0], false).unwrap();
    assert_eq!((briefing.wait, briefing.is_turned_round), (Some(2.0), false));
    assert!(briefing.departure.unwrap().is_away_from_rest());
}

#[test]
fn a_reversed_switch_turns_a_positive_plan_round_and_lets_a_negative_one_pass() {
    assert!(briefing([0.0, 20.0], true).unwrap().is_turned_round);
    assert!(!briefing([0.0, -20.0], true).unwrap().is_turned_round);
    assert_eq!(briefing([0.0, -20.0], false).unwrap_err().row, 2);
    assert_eq!(briefing([20.0, -20.0], true).unwrap_err().row, 1);
}
