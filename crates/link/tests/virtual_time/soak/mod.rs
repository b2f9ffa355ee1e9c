//! Random line faults and user actions, judged by the bytes on the wire.
//!
//! `MOTORBENCH_SOAK` sets how many there are. `cargo xtask soak` runs over a million.

mod faults;
mod subjects;

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;
use motorbench_link::*;
use motorbench_sim::Mishap;
use subjects::{Meaning, SUBJECTS, Subject};

use crate::rig::Rig;

const STEPS_PER_SEED: u64 = 150;

struct Soak {
    subject: &'static Subject,
    rig: Rig,
    random: Rng,
    /// One reply in this many is damaged. 0 is a clean line.
    one_in: Rc<Cell<u8>>,
    /// Where the user has pressed Arm since the last stop.
    may_move: BTreeSet<Address>,
    hidden: bool,
    stop_is_next: bool,
    motion_frames: u64,
}

impl Soak {
    fn run(&mut self, millis: u64) {
        self.rig.sent.drain(..self.rig.sent.len().saturating_sub(1));
        self.rig.baud_rates.clear();
        for frame in self.rig.frames_during(millis) {
            let meaning = (self.subject.meaning)(&frame);
            if let Meaning::Motion(address) = meaning {
                assert!(self.may_move.contains(&address), "motion while disarmed: {frame:02X?}");
                self.motion_frames += 1;
            }
            assert!(
                !std::mem::take(&mut self.stop_is_next) || meaning == Meaning::Stop,
                "no stop: {frame:02X?}"
            );
        }
        for (reading, value) in self.rig.samples.drain(..).flat_map(|sample| sample.values) {
            let is_poison = reading == Reading::Temperature
                && value.is_ok_and(|value| (value - self.subject.poison_celsius).abs() < 0.01);
            assert!(!is_poison, "a value from a frame that fails its check");
        }
    }

    /// Nothing re-arms by itself, so a disarm that the link has reported also ends the permission.
    fn believe_report(&mut self) {
        self.run(300);
        let controllers = self.rig.report().controllers.clone();
        self.may_move.retain(|address| {
            controllers
                .iter()
                .any(|state| state.address == *address && state.drive == DriveState::Armed)
        });
    }

    fn stop_all(&mut self) {
        self.believe_report();
        self.stop_is_next = !self.may_move.is_empty();
        self.rig.intend(Intent::StopAll);
        self.may_move.clear();
        self.run(100);
        assert!(!self.stop_is_next, "the stop did not go out within 100 ms");
    }

    fn step(&mut self) {
        let address = self.subject.addresses[self.random.usize(..self.subject.addresses.len())];
        match self.random.u8(..40) {
            0..=7 => {
                self.rig.command((self.subject.arm)(&mut self.random, address));
                self.may_move.extend((!self.hidden).then_some(address));
            }
            8..=25 => self.rig.command((self.subject.command)(&mut self.random, address)),
            26 | 27 => self.stop_all(),
            28 => self.believe_report(),
            29 | 30 => self.one_in.set(self.random.choice([0, 1, 2, 4, 4, 10]).unwrap()),
            31 => self.rig.receive(&faults::garbage(&mut self.random)),
            32 => {
                self.hidden = self.random.u8(..4) == 0;
                self.rig.intend(Intent::SetHidden(self.hidden));
                self.may_move.retain(|_| !self.hidden);
            }
            33 => {
                self.rig.provoke(Mishap::BrokenCable, true);
                let millis = self.random.u64(..1500);
                self.run(millis);
                self.rig.provoke(Mishap::BrokenCable, false);
            }
            34 => self.interrupt(),
            35 => self.recover(),
            _ => self.rig.stall(self.random.u64(..120)),
        }
        let millis = self.random.u64(..60);
        self.run(millis);
    }

    fn interrupt(&mut self) {
        match self.random.u8(..4) {
            0 => {
                self.rig.unplug();
                self.run(200);
                self.rig.replug();
            }
            1 => self.rig.stall(5000),
            2 => {
                self.rig.crash();
                self.rig.intend(Intent::SetHidden(self.hidden));
            }
            _ => {
                self.rig.page_hung = true;
                self.run(2001);
                self.may_move.clear();
                self.run(300);
                self.rig.page_hung = false;
            }
        }
        self.may_move.clear();
    }

    fn recover(&mut self) {
        self.one_in.set(0);
        self.run(1000);
        let controllers = &self.rig.report().controllers;
        assert!(
            controllers.iter().all(|state| state.presence == Presence::Answering),
            "no recovery: {controllers:?}"
        );
    }
}

/// Returns the number of faults and actions, and of motion frames.
fn soak(seed: u64) -> (u64, u64) {
    let subject = &SUBJECTS[seed as usize % SUBJECTS.len()];
    let mut random = Rng::with_seed(seed);
    let mut profile = Profile::new(subject.family);
    profile.via = subject.via;
    profile.rate = Rate::per_second(random.choice([2.0, 50.0, 50.0, 200.0]).unwrap()).unwrap();
    let mut rig = Rig::new(subject.model, profile);
    rig.run(500);
    if let Some(scan) = subject.scan.clone() {
        rig.command(scan);
    }
    rig.run(1500);
    let (one_in, faults) = (Rc::new(Cell::new(4)), Rc::new(Cell::new(0)));
    rig.line = faults::line(random.fork(), subject, one_in.clone(), faults.clone());
    let mut soak = Soak {
        subject,
        rig,
        random,
        one_in,
        may_move: BTreeSet::new(),
        hidden: false,
        stop_is_next: false,
        motion_frames: 0,
    };
    (0..STEPS_PER_SEED).for_each(|_| soak.step());
    soak.recover();
    (STEPS_PER_SEED + faults.get(), soak.motion_frames)
}

#[test]
fn the_safety_rules_hold_under_random_faults_and_actions() {
    let wanted = std::env::var("MOTORBENCH_SOAK").map_or(30_000, |count| count.parse().unwrap());
    let (mut events, mut motion_frames, mut seeds) = (0, [0; SUBJECTS.len()], 0);
    while events < wanted {
        let (count, moved) =
            std::panic::catch_unwind(|| soak(seeds)).unwrap_or_else(|_| panic!("at seed {seeds}"));
        motion_frames[seeds as usize % SUBJECTS.len()] += moved;
        (events, seeds) = (events + count, seeds + 1);
    }
    println!(
        "{events} faults and actions over {seeds} seeds; motion frames by device: {motion_frames:?}"
    );
    assert!(
        motion_frames.iter().all(|count| *count > 20),
        "too little was driven to prove anything"
    );
}
