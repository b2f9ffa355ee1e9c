//! The throttle limit of an SLS or SLR.

use motorbench_link::run::Channel;
use motorbench_link::*;
use motorbench_sim::Model;

use crate::rig::{Rig, hex, to};
use crate::runs::{armed, start};
use crate::sls::{IDLE, OVERRIDE, THROTTLE, arm, driving, set_signal};

const FAMILIES: [(Model, Family); 2] = [(Model::Sls, Family::Sls), (Model::Slr, Family::Slr)];

fn limit(rig: &mut Rig, percent: f64) {
    rig.command(to(0, Verb::Limit(Limit::Throttle(percent))));
}

fn detail(rig: &Rig) -> sinus::Detail {
    let Detail::Sinus(detail) = rig.report().detail else { panic!() };
    detail
}

fn signal(width: u16) -> ServoSignal {
    ServoSignal::new(width).unwrap()
}

fn outside(min: f64, max: f64) -> Refusal {
    Refusal::OutOfRange(OutOfRange { min, max })
}

#[test]
fn the_limit_is_a_share_of_the_way_from_idle_to_each_end() {
    let quarter = ThrottleLimit::try_from(25.0).unwrap();
    assert_eq!(quarter.signals(signal(1000)), [950.0, 1300.0]);
    assert_eq!(quarter.signals(signal(1500)), [1325.0, 1675.0]);
    assert_eq!(ThrottleLimit::FULL.signals(signal(1000)), [800.0, 2200.0]);
    for percent in [0.0, 100.5, -5.0, f64::NAN] {
        assert!(ThrottleLimit::try_from(percent).is_err());
    }
}

#[test]
fn neither_a_setpoint_nor_a_run_goes_beyond_it() {
    for (model, family) in FAMILIES {
        let mut rig = armed(model, family, arm());
        limit(&mut rig, 25.0);
        rig.assert_refused(set_signal(1301), outside(950.0, 1300.0));
        rig.assert_refused(set_signal(949), outside(950.0, 1300.0));
        start(&mut rig, Channel::Signal, &[(0.0, 1000.0), (1.0, 1301.0)]);
        rig.run(2000);
        assert_eq!(rig.notices, [Notice::Refused(Refusal::BeyondLimit)]);
        assert_eq!(rig.shaft(0).speed, 0.0);
        rig.command(set_signal(1300));
        assert!(rig.frames_during(200).contains(&hex("21 07 53 01 AA 14 05 3F")));
    }
}

#[test]
fn neither_a_second_arming_nor_another_address_reaches_an_armed_motor() {
    let mut rig = armed(Model::Sls, Family::Sls, arm());
    limit(&mut rig, 25.0);
    let arming = Arming { limits: vec![Limit::Throttle(100.0)], ..Arming::new(Channel::Speed) };
    rig.assert_refused(to(0, Verb::Arm(arming)), Refusal::WhileArmed);
    rig.assert_refused(set_signal(1301), outside(950.0, 1300.0));
    rig.assert_refused(to(1, Verb::set(Channel::Signal, 1200.0)), Refusal::NotAnswering);
}

#[test]
fn it_holds_for_the_control_panel_too() {
    for ((model, family), (channel, most)) in
        FAMILIES.into_iter().zip([(Channel::Speed, 2250.0), (Channel::SpeedShare, 25.0)])
    {
        let mut rig = armed(model, family, to(0, Verb::arm(channel)));
        limit(&mut rig, 25.0);
        rig.notices.clear();
        rig.command(to(0, Verb::set(channel, most + 1.0)));
        rig.run(1);
        let [Notice::Refused(Refusal::OutOfRange(range))] = rig.notices[..] else { panic!() };
        assert_eq!(range.max.round(), most);
        start(&mut rig, channel, &[(0.0, 0.0), (1.0, most + 1.0)]);
        rig.run(10);
        assert_eq!(rig.notices, [Notice::Refused(Refusal::BeyondLimit)]);
        start(&mut rig, channel, &[(0.0, most), (9.0, most)]);
        rig.run(8000);
        assert!((rig.shaft(0).speed - 2250.0).abs() < 30.0, "{:?}", rig.shaft(0));
    }
}

#[test]
fn lowering_it_below_the_setpoint_stops_the_motor() {
    let mut rig = driving();
    // 1500 µs is 41.7 % of the way from 1000 to 2200.
    assert_eq!(detail(&rig).throttle_in_use.map(f64::from), Some(42.0));
    limit(&mut rig, 42.0);
    assert!(rig.frames_during(200).iter().all(|frame| *frame == hex(THROTTLE)));
    limit(&mut rig, 41.0);
    assert!(rig.frames_during(200).iter().all(|frame| *frame == hex(IDLE)));
    assert_eq!(rig.controller().stop_reason, Some(StopReason::LimitBroken));
}

#[test]
fn lowering_it_during_a_run_ends_the_run_at_the_limit() {
    let mut rig = armed(Model::Sls, Family::Sls, arm());
    start(&mut rig, Channel::Signal, &[(0.0, 1000.0), (4.0, 2000.0)]);
    rig.run(100);
    limit(&mut rig, 25.0);
    let frames = rig.frames_during(5000);
    let signals = frames.iter().filter(|frame| frame.starts_with(OVERRIDE));
    let highest = signals.map(|frame| u16::from_le_bytes([frame[5], frame[6]])).max().unwrap();
    assert!((1290..=1300).contains(&highest), "{highest}");
    assert_eq!((frames.last(), rig.report().running.len()), (Some(&hex(IDLE)), 0));
}
