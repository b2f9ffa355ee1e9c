use motorbench::page::model::slider::{Drag, Scale, SentValues, Spot};
use motorbench_link::Unit;
use motorbench_options::signal_range;
use motorbench_text::number::Range;
use proptest::prelude::*;

/// 1400 µs on 350 pixels: 4 µs for each.
const WIDTH: f64 = 372.0;

fn signals(idle: f64) -> Scale {
    Scale { range: signal_range(), rest: Some(idle) }
}

fn at(x: f64) -> Spot {
    Spot { x, y: 0.0 }
}

#[test]
fn keys_take_small_steps_and_stop_at_rest() {
    let scale = signals(1000.0);
    for (from, key, to) in [
        (1000.0, "End", 1000.0),
        (1400.0, "Home", 1400.0),
        (1000.0, "ArrowUp", 1001.0),
        (1000.0, "PageUp", 1056.0),
        (1020.0, "PageDown", 1000.0),
        (1000.0, "PageDown", 944.0),
        (2190.0, "PageUp", 2200.0),
    ] {
        assert_eq!(scale.after_key(from, key, false), Some(to), "{key}");
    }
    assert_eq!(scale.after_key(1000.0, "Tab", false), None);
    assert_eq!(scale.after_key(1100.0, "PageUp", true), Some(1100.0));
    assert_eq!(scale.after_key(1001.0, "ArrowLeft", true), Some(1000.0));
    assert_eq!(scale.after_key(1000.0, "ArrowLeft", true), Some(1000.0));
    assert_eq!(scale.after_request(1000.0, 1057.0), None);
}

#[test]
fn a_setpoint_that_the_slider_has_not_sent_is_told_from_a_late_or_rounded_one() {
    let (scale, mut sent) = (signals(1000.0), SentValues::default());
    [1000.0, 1100.0, 1200.4].into_iter().for_each(|value| sent.push(value));
    assert!(sent.explain(scale, 1100.0));
    assert!(sent.explain(scale, 1200.0));
    assert!(!sent.explain(scale, 1000.0), "that was sent, but is long past");
    assert!(!sent.explain(scale, 1200.0));
}

#[test]
fn only_the_thumb_can_be_grabbed_and_a_click_does_not_move_it() {
    // At 1500 µs the thumb's middle is at 11 + 175 pixels.
    let grab = |x| Drag::grab(signals(1000.0), 1500.0, WIDTH, at(x), false);
    assert_eq!((grab(172.0), grab(200.0)), (None, None));
    let mut drag = grab(196.0).unwrap();
    assert_eq!(drag.move_to(at(198.0)), None);
    assert_eq!(drag.move_to(at(206.0)), Some(1540.0));
    assert_eq!(drag.move_to(at(900.0)), Some(2200.0));
}

#[test]
fn a_drag_snaps_to_rest_and_does_not_cross_it() {
    let mut drag = Drag::grab(signals(1500.0), 1500.0, WIDTH, at(186.0), false).unwrap();
    let values = [190.0, 236.0, 190.0, 20.0, 196.0].map(|x| drag.move_to(at(x)).unwrap());
    assert_eq!(values, [1500.0, 1700.0, 1500.0, 1500.0, 1540.0]);
}

#[test]
fn a_touch_that_goes_up_or_down_is_no_drag() {
    let mut drag = Drag::grab(signals(1500.0), 1500.0, WIDTH, at(186.0), true).unwrap();
    assert_eq!(drag.move_to(at(196.0)), None);
    assert_eq!(drag.move_to(Spot { x: 226.0, y: -30.0 }), None);
    assert_eq!(drag.move_to(Spot { x: 226.0, y: -10.0 }), Some(1660.0));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn no_key_goes_further_than_its_share(limit in 0.0..500.0_f64, share in -1.0..1.0_f64, step in 0..3i32) {
        let range = Range::continuous(-limit, limit, 0.1_f64.powi(step), Unit::None);
        let (scale, from) = (Scale { range, rest: Some(0.0) }, share * range.max);
        for (key, most) in [("ArrowUp", 0.01), ("ArrowLeft", 0.01), ("PageUp", 0.04), ("End", 0.0)] {
            let to = scale.after_key(from, key, false).unwrap();
            prop_assert!((to - from).abs() <= (most + 1e-5) * 2.0 * range.max, "{key}: {from} to {to}");
            prop_assert!(to.abs() <= range.max);
        }
    }
}
