//! A simulated device is driven and recorded, as the worker does it.

use std::time::Duration;

use motorbench_link::run::{Channel, Plan, Point};
use motorbench_link::sinus::{self, Switch};
use motorbench_link::*;
use motorbench_recording::{Conductor, Mark, Moment, Note, Output, Recording, Row, Said, Span};
use motorbench_runs::{Draft, Stretch, StretchError};
use motorbench_sim::{Mishap, Model, Simulator};

const PORT: PortId = PortId(0);

struct Session {
    conductor: Conductor,
    device: Simulator,
    recording: Recording,
    millis: u64,
    has_receiver: bool,
}

fn at(seconds: f64) -> Instant {
    Instant::ORIGIN.shifted(seconds)
}

/// In an SLS's status, which ends with the sum of its bytes.
fn mark_signal_invalid(status: &mut [u8]) {
    status[27] &= 0x7F;
    let (sum, rest) = status.split_last_mut().unwrap();
    *sum = rest.iter().fold(0, |sum, byte| byte.wrapping_add(sum));
}

impl Session {
    fn new(model: Model, family: Family) -> Self {
        let (mut conductor, mut profile) = (Conductor::default(), Profile::new(family));
        profile.voltage_class = Some(VoltageClass::V42);
        conductor.supervisor.handle_port_opened(Instant::ORIGIN, PORT, profile, None);
        let device = Simulator::new(model, Duration::ZERO);
        Self { conductor, device, recording: Recording::live(), millis: 0, has_receiver: true }
    }

    fn until(&mut self, seconds: f64) -> &mut Self {
        while (self.millis as f64) < seconds * 1000.0 {
            let elapsed = Duration::from_millis(self.millis);
            let now = Instant::ORIGIN + elapsed;
            while let Some(mut bytes) = self.device.poll_reply(elapsed) {
                if !self.has_receiver {
                    mark_signal_invalid(&mut bytes);
                }
                self.conductor.handle_bytes(now, PORT, &bytes);
            }
            while let Some(output) = self.conductor.poll_output(now, 0.0) {
                match output {
                    Output::Port(PortAction::Write { frame, .. }) => {
                        self.device.receive(elapsed, &frame)
                    }
                    Output::Port(_) => {}
                    Output::Chunk(chunk) => self.recording.append(&chunk),
                    Output::Report(_) => self.conductor.handle_intent(now, Intent::Acknowledge),
                }
            }
            self.millis += 1;
        }
        self
    }

    fn intend(&mut self, intent: Intent) -> &mut Self {
        self.conductor.handle_intent(at(self.millis as f64 / 1000.0), intent);
        self
    }

    fn tell(&mut self, verb: Verb) -> &mut Self {
        self.intend(Intent::Command(PORT, Command::To(0, verb)))
    }

    fn switch(&mut self, switch: Switch) -> &mut Self {
        self.intend(Intent::Command(PORT, Command::Sinus(sinus::Command::Switch(switch))))
    }

    fn gim(&mut self, verb: Verb) -> &mut Self {
        self.intend(Intent::Command(PORT, Command::To(1, verb)))
    }

    fn start(&mut self, address: Address, channel: Channel, rows: &[(f64, f64)]) -> &mut Self {
        let points = rows.iter().map(|&(seconds, value)| Point { seconds, value }).collect();
        let plan = Plan::new(channel, points).unwrap();
        self.intend(Intent::StartRun(vec![Assignment { port: PORT, address, plan }]))
    }

    fn stretch(&self, address: Address, from: f64, to: f64) -> Result<Draft, StretchError> {
        let mut stretch =
            Stretch::new(&self.recording, Span { from: at(from), to: at(to) }, PORT, address);
        while stretch.advance(&self.recording).is_some() {}
        stretch.finish()
    }
}

fn last_noted(session: &Session) -> f64 {
    let value =
        |mark: &Mark| if let Note::Setpoint { value, .. } = mark.note { Some(value) } else { None };
    session.recording.marks.iter().filter_map(value).next_back().unwrap()
}

fn armed_sls() -> Session {
    let mut session = Session::new(Model::Sls, Family::Sls);
    let arming = Arming { idle: ServoSignal::new(1000).ok(), ..Arming::new(Channel::Signal) };
    session.until(1.0).tell(Verb::Arm(arming)).until(2.0);
    session
}

fn target(channel: Channel, value: f64, millis: u64) -> Verb {
    Verb::Set { channel, value, approach: Approach::Within(Duration::from_millis(millis)) }
}

/// A setpoint waits for the line, for up to one poll.
#[track_caller]
fn assert_rows(draft: &Draft, expected: &[(f64, f64)], tolerance: f64) {
    let rows = crate::pairs(draft);
    let is_near = |(row, wanted): (&(f64, f64), &(f64, f64))| {
        (row.0 - wanted.0).abs() < 0.03 && (row.1 - wanted.1).abs() <= tolerance
    };
    assert!(rows.len() == expected.len() && rows.iter().zip(expected).all(is_near), "{rows:?}");
}

#[test]
fn a_runs_jumps_and_levels_are_noted_when_they_are_set_and_a_ramp_now_and_then() {
    let mut session = armed_sls();
    let rows =
        [(0.0, 1100.0), (0.2, 1100.0), (0.2, 1200.0), (1.0, 1200.0), (2.0, 1400.0), (3.0, 1400.0)];
    session.start(0, Channel::Signal, &rows).until(6.0);
    let noted = session.recording.marks.iter().filter_map(|mark| match mark.note {
        Note::Setpoint { value, unit: Unit::Microsecond, .. } if mark.at >= at(2.0) => {
            Some(Point { seconds: mark.at.since(at(2.0)).as_secs_f64(), value })
        }
        _ => None,
    });
    let expected = [
        (0.0, 1100.0),
        (0.2, 1200.0),
        (1.02, 1204.0),
        (1.52, 1304.0),
        (2.0, 1400.0),
        (3.0, 1000.0),
    ];
    assert_rows(&Draft::new(Channel::Signal, noted.collect()), &expected, 5.0);
}

#[test]
fn driving_by_hand_becomes_jumps_and_a_stop_becomes_idle() {
    let mut session = armed_sls();
    session.tell(Verb::set(Channel::Signal, 1200.0)).until(4.0);
    session.tell(Verb::set(Channel::Signal, 1500.0)).until(5.0).intend(Intent::StopAll).until(7.0);
    let expected =
        [(0.0, 1200.0), (1.0, 1200.0), (1.0, 1500.0), (2.0, 1500.0), (2.0, 1000.0), (3.0, 1000.0)];
    assert_rows(&session.stretch(0, 3.0, 6.0).unwrap(), &expected, 0.0);
}

#[test]
fn a_recorded_run_gives_its_plan_back() {
    let mut session = armed_sls();
    session.start(0, Channel::Signal, &[(0.0, 1000.0), (2.0, 1400.0), (3.0, 1400.0)]).until(6.0);
    let plan = session.stretch(0, 2.0, 4.9).unwrap().plan(None).unwrap();
    for (seconds, micros) in [(0.5, 1100.0), (1.5, 1300.0), (2.5, 1400.0)] {
        assert!((plan.value_at(seconds).unwrap() - micros).abs() < 6.0);
    }
}

#[test]
fn a_control_panels_speed_is_in_rpm() {
    let mut session = Session::new(Model::Sls, Family::Sls);
    session.until(1.0).tell(Verb::arm(Channel::Speed)).until(2.0);
    session.tell(Verb::set(Channel::Speed, 3000.0)).switch(Switch::Run(true));
    let draft = session.until(4.0).stretch(0, 0.0, 3.0).unwrap();
    assert_eq!(draft.channel, Channel::Speed);
    // The speed has 1024 steps.
    assert_rows(&draft, &[(0.0, 0.0), (1.0, 0.0), (1.0, 3000.0), (2.0, 3000.0)], 5.0);
    // Its stop is a setpoint too, which the controller follows with its own ramp.
    let draft = session.intend(Intent::StopAll).until(7.0).stretch(0, 3.0, 6.0).unwrap();
    let plan = draft.plan(None).unwrap();
    assert!(plan.value_at(0.95).unwrap() > 2990.0);
    assert_eq!(plan.value_at(1.05), Some(0.0));
}

#[test]
fn an_sls_that_is_only_watched_gives_its_receivers_signal() {
    let draft = Session::new(Model::Sls, Family::Sls).until(3.0).stretch(0, 1.0, 2.0).unwrap();
    assert_rows(&draft, &[(0.0, 1000.0), (1.0, 1000.0)], 0.0);
}

#[test]
fn a_gims_target_counts_from_before_the_stretch_and_keeps_its_ramp() {
    let mut session = Session::new(Model::GimRs485, Family::Gim);
    session
        .until(1.0)
        .gim(Verb::arm(Channel::Speed))
        .until(2.0)
        .gim(target(Channel::Speed, 20.0, 0))
        .until(70.0);
    session.gim(target(Channel::Speed, 40.0, 2000)).until(71.0).intend(Intent::StopAll).until(73.0);
    // It coasted after the stop, so the run does not brake it hard.
    let expected = [(0.0, 20.0), (1.0, 20.0), (2.0, 30.0), (3.0, 0.0), (3.5, 0.0)];
    assert_rows(&session.stretch(1, 69.0, 72.5).unwrap(), &expected, 0.3);
    assert_rows(&session.stretch(1, 70.25, 70.75).unwrap(), &[(0.0, 22.5), (0.5, 27.5)], 0.3);
    assert_eq!(session.stretch(1, 0.0, 0.9), Err(StretchError::NoSetpoints));
    assert_eq!(session.stretch(2, 69.0, 72.0), Err(StretchError::NoSetpoints));

    session
        .until(76.0)
        .gim(Verb::arm(Channel::Torque))
        .until(77.0)
        .gim(target(Channel::Torque, 0.01, 0))
        .until(78.0);
    assert_eq!(
        session.stretch(1, 69.0, 77.5),
        Err(StretchError::TwoModes(Channel::Speed, Channel::Torque))
    );
    assert_eq!(session.stretch(1, 74.0, 77.5).unwrap().channel, Channel::Torque);
}

#[test]
fn a_stop_cuts_a_slow_ramp_to_rest_short() {
    let mut session = Session::new(Model::GimRs485, Family::Gim);
    session.until(1.0).gim(Verb::arm(Channel::Speed)).until(2.0).gim(target(
        Channel::Speed,
        50.0,
        0,
    ));
    session.until(4.0).gim(target(Channel::Speed, 0.0, 10_000)).until(6.0).intend(Intent::StopAll);
    let expected = [(0.0, 50.0), (1.0, 50.0), (3.0, 40.0), (4.0, 0.0), (5.0, 0.0)];
    assert_rows(&session.until(9.0).stretch(1, 3.0, 8.0).unwrap(), &expected, 0.3);
}

#[test]
fn a_stretch_ends_where_the_connection_was_lost() {
    let mut session = armed_sls();
    session.tell(Verb::set(Channel::Signal, 1600.0)).until(4.0);
    session.device.provoke(Duration::from_secs(4), Mishap::BrokenCable, true);
    let rows = crate::pairs(&session.until(20.0).stretch(0, 3.0, 19.0).unwrap());
    assert!(rows[0] == (0.0, 1600.0) && (1.0..2.0).contains(&rows[rows.len() - 1].0), "{rows:?}");
}

#[test]
fn a_stretch_ends_where_the_receivers_signal_was_lost() {
    let mut session = Session::new(Model::Sls, Family::Sls);
    session.until(3.0).has_receiver = false;
    session.until(6.0).has_receiver = true;
    session.until(9.0);
    assert_rows(&session.stretch(0, 1.0, 8.0).unwrap(), &[(0.0, 1000.0), (2.0, 1000.0)], 0.0);
    assert_eq!(session.stretch(0, 3.5, 5.0), Err(StretchError::NoSetpoints));
    assert_rows(&session.stretch(0, 3.5, 8.0).unwrap(), &[(0.0, 1000.0), (2.0, 1000.0)], 0.0);
}

#[test]
fn a_stretch_in_which_reverse_was_switched_is_refused() {
    let mut session = Session::new(Model::Sls, Family::Sls);
    session.until(1.0).tell(Verb::arm(Channel::Speed)).until(2.0);
    session.tell(Verb::set(Channel::Speed, 300.0)).switch(Switch::Run(true)).until(3.0);
    session.switch(Switch::Run(false)).until(20.0).switch(Switch::Reverse(true));
    session.tell(Verb::set(Channel::Speed, 300.0)).switch(Switch::Run(true)).until(22.0);
    assert_eq!(session.stretch(0, 1.0, 21.0), Err(StretchError::TwoDirections));
    let expected = [(0.0, 0.0), (1.0, 0.0), (1.0, -300.0), (2.0, -300.0)];
    assert_rows(&session.stretch(0, 19.0, 21.0).unwrap(), &expected, 5.0);
    assert!(last_noted(&session) < -295.0);
}

#[test]
fn an_spc2200s_steps_are_taken_from_its_frames() {
    let mut session = Session::new(Model::Spc2200, Family::Spc2200);
    session.until(1.0).tell(Verb::arm(Channel::Step)).until(2.0);
    session.start(0, Channel::Step, &[(0.0, 37.5), (1.0, 37.5)]).until(4.0);
    let expected = [(0.0, 0.0), (0.5, 0.0), (0.5, 37.5), (1.5, 37.5), (1.5, 0.0), (2.0, 0.0)];
    assert_rows(&session.stretch(0, 1.5, 3.5).unwrap(), &expected, 0.0);
}

#[test]
fn an_spc2200s_way_to_the_left_is_negative_and_both_ways_are_refused() {
    let mut session = Session::new(Model::Spc2200, Family::Spc2200);
    let step = |percent| Verb::set(Channel::Step, percent);
    let left = spc2200::Command::To(0, spc2200::Action::SetDirection(spc2200::Direction::Left));
    session
        .until(1.0)
        .tell(Verb::arm(Channel::Step))
        .until(2.0)
        .tell(step(5.0))
        .until(3.0)
        .tell(step(0.0));
    session.until(9.0).intend(Intent::Command(PORT, Command::Spc2200(left)));
    session.until(10.0).tell(step(5.0)).until(12.0);
    assert_eq!(session.stretch(0, 1.0, 11.0), Err(StretchError::TwoDirections));
    let expected = [(0.0, 0.0), (2.0, 0.0), (2.0, -5.0), (3.0, -5.0)];
    assert_rows(&session.stretch(0, 8.0, 11.0).unwrap(), &expected, 0.0);
    assert_eq!(last_noted(&session), -5.0);
}

#[test]
fn a_recording_counts_a_joints_readings_and_setpoints_from_its_zero_in_its_direction() {
    let (zero, mut session) = (actuator::Zero::InSetup, Session::new(Model::GimRs485, Family::Gim));
    let placement =
        actuator::Placement { zero, offset: 0.5, is_reversed: true, ..Default::default() };
    session.until(2.0).gim(Verb::Place(placement)).until(2.5).gim(Verb::arm(Channel::Position));
    session.until(3.0).gim(target(Channel::Position, 1.0, 500)).until(6.0);
    let shaft = session.device.shaft(Duration::from_secs(6), 1).unwrap().position.unwrap();
    assert!((shaft + 0.5).abs() < 0.01, "{shaft}");
    let last = session.stretch(1, 2.8, 5.0).unwrap().points().pop().unwrap();
    assert!((last.value - 1.0).abs() < 0.001, "{last:?}");

    let mut positions = Vec::new();
    session.recording.replay(Span { from: at(4.5), to: at(5.0) }, &mut |moment| {
        if let Moment::Row(Row { said: Said::Reply(Some(Heard::Readings { values, .. })), .. }, _) =
            moment
        {
            positions
                .extend(values.into_iter().filter(|(reading, _)| *reading == Reading::Position));
        }
    });
    let is_at_target = |(_, position): &(Reading, Value)| (position.unwrap() - 1.0).abs() < 0.01;
    assert!(!positions.is_empty() && positions.iter().all(is_at_target), "{positions:?}");
}
