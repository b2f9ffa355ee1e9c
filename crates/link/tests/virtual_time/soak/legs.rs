//! Two legs with zeros, directions and limits, under random runs, targets and mishaps.
//!
//! The judge takes the truth from the simulated shafts. No joint may leave its range, whatever it is asked.

use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;
use motorbench_link::run::{Channel, EndReason};
use motorbench_link::*;
use motorbench_sim::{Mishap, Quirk};

use super::subjects::SUBJECTS;
use super::{GLANCE, faults};
use crate::joints::{KINDS, assignment, joint, set_up, shaft, take_on};
use crate::rig::{Rig, to};

const JOINTS: u16 = 3;
const STEPS_PER_SEED: u64 = 40;
/// In rad. Each joint's limits lie 1 rad from its zero, and a control loop overshoots a little.
const FURTHEST: f64 = 1.05;
/// In rad. A joint that loses its power at speed coasts on for this far.
const COASTING: f64 = 0.8;

struct Legs {
    rig: Rig,
    random: Rng,
    one_in: Rc<Cell<u8>>,
    faults: Rc<Cell<u64>>,
    /// For each port and joint, where its shaft is at its zero, and its direction.
    zeros: Vec<(usize, Address, f64, f64)>,
    /// For each, how far from its zero it may be.
    allowed: Vec<f64>,
    completed: u64,
}

impl Legs {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let kinds = [seed, seed / 5 + seed].map(|it| KINDS[it as usize % KINDS.len()]);
        let (simulator, profile) = kinds[0].bus(JOINTS, Default::default());
        let mut rig = Rig::with(simulator, profile);
        let (simulator, profile) = kinds[1].bus(JOINTS, rig.now);
        rig.open(simulator, profile);
        let (one_in, faults) = (Rc::new(Cell::new(0)), Rc::new(Cell::new(0)));
        let mut zeros = Vec::new();
        for (index, kind) in kinds.into_iter().enumerate() {
            let quirks = [Quirk::IgnoresZero, Quirk::EvenMoves, Quirk::StaleEstimate];
            quirks.into_iter().filter(|_| random.bool()).for_each(|it| rig.on(index).adopt(it));
            take_on(rig.on(index), JOINTS);
            for id in 1..=JOINTS {
                rig.turn_by_hand(id, 4.0 * random.f64() - 2.0);
                let is_reversed = random.bool();
                set_up(&mut rig, id, is_reversed);
                zeros.push((index, id, shaft(&mut rig, id), if is_reversed { -1.0 } else { 1.0 }));
            }
            let subject = SUBJECTS.iter().find(|it| (it.family, it.via) == (kind.0, kind.1));
            rig.line =
                faults::line(random.fork(), subject.unwrap(), one_in.clone(), faults.clone());
        }
        let allowed = vec![FURTHEST; zeros.len()];
        Self { rig, random, one_in, faults, zeros, allowed, completed: 0 }
    }

    fn position(&mut self, number: usize) -> f64 {
        let (index, id, zero, sign) = self.zeros[number];
        sign * (shaft(self.rig.on(index), id) - zero)
    }

    fn run(&mut self, millis: u64) {
        for _ in 0..millis / GLANCE {
            self.rig.run(GLANCE);
            for number in 0..self.zeros.len() {
                let (index, id, ..) = self.zeros[number];
                let distance = self.position(number).abs();
                let rig = self.rig.on(index);
                let allowed = &mut self.allowed[number];
                match rig.shaft(id).is_driven {
                    true => {
                        assert!(
                            distance <= *allowed,
                            "joint {id} of port {index} is at {distance}"
                        );
                        *allowed = allowed.min(FURTHEST.max(distance + 0.05 + coasting(rig, id)));
                    }
                    // It may be armed where it has coasted to, but must go no further.
                    false => *allowed = FURTHEST.max(distance + 0.05 + coasting(rig, id)),
                }
            }
            for wire in &mut self.rig.wires {
                let completed = Notice::RunEnded(EndReason::Completed);
                self.completed +=
                    wire.notices.drain(..).filter(|it| *it == completed).count() as u64;
                wire.forget_sent();
                wire.samples.clear();
            }
        }
    }

    /// Confirms each lost pose by eye, and arms.
    fn arm_all(&mut self) {
        for number in 0..self.zeros.len() {
            let (index, id, ..) = self.zeros[number];
            let by_eye = self.position(number) + 0.3 * self.random.f64() - 0.15;
            let rig = self.rig.on(index);
            if joint(rig, id).has_lost_pose && joint(rig, id).resting_position.is_some() {
                rig.command(to(id, Verb::ConfirmPose(by_eye)));
            }
            rig.command(to(id, Verb::arm(Channel::Position)));
        }
        self.run(1200);
        // A lost turn shows here, also if no plan happens to lead beyond a limit by it. A GDS loses
        // none, and on a slow or noisy line its readings are old.
        for number in 0..self.zeros.len() {
            let (index, id, ..) = self.zeros[number];
            let position = self.position(number);
            let state = joint(self.rig.on(index), id);
            let is_judged =
                self.rig.profile.family != Family::Gim && coasting(&mut self.rig, id) < 0.01;
            if let Some(read) = state.driving.and(state.resting_position).filter(|_| is_judged) {
                let error = (read - position).abs();
                assert!(error < 0.6, "joint {id} of port {index} is at {position}, not at {read}");
            }
        }
    }

    fn start_run(&mut self) {
        // One run in four has targets beyond the limits.
        let reach = self.random.choice([1.0, 1.0, 1.0, 1.6]).unwrap();
        let mut assignments = Vec::new();
        for &(index, id, ..) in &self.zeros {
            let mut seconds = 0.0;
            let rows = [(); 4].map(|()| {
                seconds += self.random.choice([0.5, 0.7, 1.0]).unwrap();
                (seconds, reach * (2.0 * self.random.f64() - 1.0))
            });
            let assignment = assignment(self.rig.on(index), id, Channel::Position, &rows);
            assignments.extend((self.random.u8(..5) > 0).then_some(assignment));
        }
        self.rig.intend(Intent::StartRun(assignments));
    }

    fn step(&mut self) {
        let (index, id, ..) = *self.random.choice(&self.zeros).unwrap();
        let channel = self.random.choice([Channel::Speed, Channel::Torque]).unwrap();
        let verb = match self.random.u8(..24) {
            0..=9 => {
                self.arm_all();
                self.start_run();
                let millis = self.random.u64(..8000);
                return self.run(millis);
            }
            10..=12 => Verb::set(Channel::Position, 4.0 * self.random.f64() - 2.0),
            13 => Verb::Switch(channel),
            14 => Verb::arm(channel),
            15 => Verb::set(channel, 0.9),
            16 => Verb::Hold,
            17 => Verb::Stop,
            18 => return self.rig.intend(Intent::StopAll),
            19 => return self.one_in.set(self.random.choice([0, 0, 10, 4]).unwrap()),
            20 => {
                self.rig.intend(Intent::SetHidden(true));
                self.run(1000);
                return self.rig.intend(Intent::SetHidden(false));
            }
            _ => {
                let mishaps = [Mishap::Restart, Mishap::PowerLoss, Mishap::BrokenCable];
                let mishap = self.random.choice(mishaps).unwrap();
                self.rig.on(index).provoke(mishap, true);
                // The link counts on a GDZ needing a quarter of a second to start anew.
                let shortest = if self.rig.profile.family == Family::Gdz { 250 } else { 0 };
                let millis = self.random.u64(shortest..1500);
                self.run(millis);
                self.rig.on(index).provoke(mishap, false);
                return self.run(3000);
            }
        };
        self.rig.on(index).command(to(id, verb));
        self.run(600);
    }
}

/// How much further a shaft may go before it can be brought to a stand.
fn coasting(rig: &mut Rig, id: Address) -> f64 {
    COASTING * (rig.shaft(id).speed.abs() / 60.0).min(1.0)
}

#[test]
fn no_joint_of_a_leg_is_driven_beyond_its_limits() {
    let number = |name| std::env::var(name).ok().map(|number| number.parse::<u64>().unwrap());
    let first = number("MOTORBENCH_SEED").unwrap_or(0);
    let seeds = number("MOTORBENCH_SOAK").map_or(5, |events| events / 4000);
    let (mut completed, mut faults) = (0, 0);
    for seed in first..first + seeds.max(1) {
        let legs = std::panic::catch_unwind(|| {
            let mut legs = Legs::new(seed);
            (0..STEPS_PER_SEED).for_each(|_| legs.step());
            (legs.completed, legs.faults.get())
        });
        let (own, damaged) = legs.unwrap_or_else(|_| panic!("with MOTORBENCH_SEED={seed}"));
        completed += own;
        faults += damaged;
    }
    println!(
        "{seeds} pairs of legs, {faults} damaged replies, {completed} plans followed to their end"
    );
    assert!(completed >= 2 * seeds, "too little was driven to prove anything");
}
