//! An adapter that holds each reply for 16 ms, as FTDI's do unless they are set otherwise.

use motorbench_link::{Bound, Guard};

use super::*;

/// The latency, and both frames on the wire.
const EXCHANGE: Duration = Duration::from_micros(16_261);

/// The simulator has two drivers. Here its first answers for as many IDs as are wanted.
fn armed_bus(count: u8) -> Rig {
    let mut rig = rig_on(Via::Rs485, 1);
    rig.outbound = Box::new(move |frame| {
        let id = if frame[0] <= count { 1 } else { 99 };
        frame[..4].copy_from_slice(&[id, 0, 8, id ^ 8]);
    });
    let line = |latency| -> Line {
        Box::new(move |request, mut reply| {
            if reply[4..7] == [0x84, 0, 0x12] {
                reply[8] = request[0];
            }
            vec![(latency, reply)]
        })
    };
    rig.line = line(0);
    rig.run(500);
    let mut rig = scan(rig);
    rig.line = line(16);
    rig.run(3000);
    for id in ids(&rig) {
        rig.command(to(id, arm(Mode::Speed)));
    }
    rig.run(3000);
    assert_eq!(ids(&rig).len(), count.into());
    rig
}

#[test]
fn no_armed_driver_waits_more_than_two_and_a_half_rounds_for_its_speed() {
    for count in [1, 4, 8] {
        let mut rig = armed_bus(count);
        rig.forget_sent();
        // Neither a long job nor a slider takes the turns.
        rig.command(to(1, Action::Reload));
        for step in 0..500 {
            rig.command(to(1, target(Mode::Speed, f64::from(step % 3))));
            rig.run(20);
        }
        for id in 1..=count {
            let gap = rig.longest_gap(&[id, 0, 8, id ^ 8, 0xB4, 0x14]);
            let rounds = gap.div_duration_f64(EXCHANGE * count.into());
            assert!(rounds <= 2.5, "{rounds} rounds with {count} drivers");
        }
    }
}

#[test]
fn a_guarded_reading_does_not_go_stale_on_a_full_bus() {
    let mut rig = armed_bus(8);
    let (reading, bound) = (Reading::Temperature, Bound::Maximum);
    let guard = Guard { address: None, reading, bound, limit: 80.0, hold_ms: 0, stops: true };
    rig.intend(Intent::Guard(PORT, vec![guard]));
    rig.run(20_000);
    assert!(rig.report().controllers.iter().all(|state| state.drive == DriveState::Armed));
    rig.provoke(Mishap::BrokenSensor, true);
    rig.run(3000);
    assert!(rig.report().controllers.iter().all(|state| state.drive == DriveState::Stopped));
}
