use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;

use motorbench_host::link::{DriveState, StopReason};
use motorbench_host::{
    Armed, Backstop, Bound, Channel, Connection, ErrorKind, Guard, Options, Reading,
};
use motorbench_sim::{Mishap, Model};

use crate::bench::{Bench, STOP_MOTOR, eventually, millis};

/// A GIM, because it is the one that keeps moving when its host goes away.
fn gim(change: impl FnOnce(&mut Options)) -> (Bench, Connection) {
    let (bench, mut options) = (Bench::new(Model::GimRs485), "device=gim".parse().unwrap());
    change(&mut options);
    let connection = Connection::open(&bench.path, options).unwrap();
    (bench, connection)
}

fn turning<'a>(bench: &Bench, connection: &'a mut Connection) -> Armed<'a> {
    let mut motor = connection.arm(Channel::Speed).unwrap();
    motor.set(30.0).unwrap();
    eventually(|| motor.wait(millis(1)).is_ok() && bench.shaft(1).speed > 5.0);
    assert_eq!(bench.count(STOP_MOTOR), 0);
    motor
}

#[test]
fn dropping_the_handle_waits_for_the_confirmed_stop() {
    let (bench, mut connection) = gim(|_| {});
    drop(turning(&bench, &mut connection));
    assert!(bench.count(STOP_MOTOR) > 0);
    assert_eq!(connection.state().drive, DriveState::Stopped);
    eventually(|| bench.shaft(1).speed == 0.0);
}

#[test]
fn a_panic_stops_the_motor() {
    let (bench, mut connection) = gim(|_| {});
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let _motor = turning(&bench, &mut connection);
        std::panic::resume_unwind(Box::new("on purpose"));
    }));
    assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"on purpose"));
    assert!(bench.count(STOP_MOTOR) > 0);
    assert_eq!(connection.state().drive, DriveState::Stopped);
}

#[test]
fn a_leaked_handle_is_stopped_with_its_connection() {
    let (bench, mut connection) = gim(|_| {});
    std::mem::forget(turning(&bench, &mut connection));
    assert_eq!(connection.close(), Ok(()));
    assert!(bench.count(STOP_MOTOR) > 0);
}

#[test]
fn a_program_that_hangs_gets_its_motor_stopped_and_one_that_waits_does_not() {
    let (bench, mut connection) = gim(|options| options.watchdog = millis(600));
    let mut motor = turning(&bench, &mut connection);
    assert_eq!(motor.wait(millis(2200)), Ok(()));

    eventually(|| bench.count(STOP_MOTOR) > 0);
    let error = motor.set(30.0).unwrap_err();
    assert_eq!(error.to_string(), "Stopped because the program did not respond in time.");
    motor.stop().unwrap();
    assert_eq!(connection.state().stop_reason, Some(StopReason::ProgramSilent));
    assert_eq!(connection.arm(Channel::Speed).unwrap().state().drive, DriveState::Armed);
}

#[test]
fn the_interrupt_stops_without_the_programs_help_and_keeps_it_from_arming() {
    let interrupt = Options::default().interrupt;
    let (bench, mut connection) = gim(|options| {
        (options.interrupt, options.watchdog) = (interrupt.clone(), millis(100_000));
    });
    let motor = turning(&bench, &mut connection);
    interrupt.store(true, Ordering::SeqCst);
    eventually(|| bench.count(STOP_MOTOR) > 0);
    assert_eq!(motor.wait(millis(20_000)).unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(motor.stop(), Ok(()));
    assert_eq!(connection.arm(Channel::Speed).err().unwrap().kind(), ErrorKind::Interrupted);
}

#[test]
fn a_guard_stops_the_motor_and_is_named() {
    let (bench, mut connection) = gim(|_| {});
    let (reading, bound) = (Reading::Speed, Bound::Maximum);
    let guard = Guard { address: None, reading, bound, limit: 40.0, hold_ms: 0, stops: true };
    assert!(connection.set_guards(vec![Guard { limit: f64::NAN, ..guard }]).is_err());
    assert!(connection.set_guards(vec![Guard { address: Some(2), ..guard }]).is_err());
    connection.set_guards(vec![guard]).unwrap();
    let mut motor = turning(&bench, &mut connection);
    motor.set(50.0).unwrap();
    let error = motor.wait(millis(20_000)).unwrap_err();
    assert!(error.to_string().starts_with("Guard tripped: Speed was"), "{error}");
    assert_eq!((error.kind(), motor.stop()), (ErrorKind::Fault, Ok(())));
    assert!(bench.count(STOP_MOTOR) > 0);
}

#[test]
fn a_stop_without_a_confirmation_is_the_alarm_and_is_repeated_while_closing() {
    let (bench, mut connection) = gim(|_| {});
    let motor = turning(&bench, &mut connection);
    bench.provoke(Mishap::BrokenCable);
    let alarm = motor.stop().unwrap_err();
    assert!(alarm.to_string().starts_with("Cut the power! The GIM has not confirmed the stop"));

    let sent = bench.count(STOP_MOTOR);
    assert_eq!(connection.close().unwrap_err().kind(), ErrorKind::StopUnconfirmed);
    assert!(bench.count(STOP_MOTOR) > sent + 3);
}

#[test]
fn nothing_is_armed_unless_the_backstop_gets_ready() {
    const START_MOTOR: &[u8] = &[0x01, 0x00, 0x08, 0x09, 0x91];
    for program in ["/no/such/program", "true"] {
        let backstop = Backstop::other_program(program, ["--serve"]);
        let (bench, mut connection) = gim(|options| options.backstop = Some(backstop));
        let error = connection.arm(Channel::Speed).err().unwrap();
        assert!(error.to_string().starts_with("Not armed: the backstop did not start"), "{error}");
        assert_eq!(connection.state().drive, DriveState::Watching);
        assert_eq!(bench.count(START_MOTOR), 0);
    }
}
