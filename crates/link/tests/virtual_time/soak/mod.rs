//! Random line faults and user actions on two ports, with runs and guards.
//!
//! `MOTORBENCH_SOAK` sets how many there are. `cargo xtask soak` runs over a million.
//! `MOTORBENCH_SEED` sets the first seed.

mod faults;
mod geared;
mod judge;
mod legs;
mod misleading;
mod scenes;
mod subjects;

use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;
use judge::Port;
use motorbench_link::geared::Action;
use motorbench_link::*;
use motorbench_sim::Quirk;
use subjects::{SUBJECTS, Subject};

use crate::geared::eight;
use crate::rig::{Rig, to};

const STEPS_PER_SEED: u64 = 150;
/// How often the shafts are looked at, in ms.
const GLANCE: u64 = 10;
const QUIRKS: [Quirk; 7] = [
    Quirk::HeaderInStatus,
    Quirk::EvenMoves,
    Quirk::DeclinesTargetsWhileStopped,
    Quirk::NoCurrentWhileStopped,
    Quirk::StaleEstimate,
    Quirk::TimeoutReadsZero,
    Quirk::Firmware0514,
];

struct Soak {
    rig: Rig,
    ports: [Port; 2],
    random: Rng,
    /// One reply in this many is damaged. 0 is a clean line.
    one_in: Rc<Cell<u8>>,
    faults: Rc<Cell<u64>>,
    hidden: bool,
}

impl Soak {
    fn new(seed: u64, subjects: [&'static Subject; 2]) -> Self {
        let mut random = Rng::with_seed(seed);
        let ports = subjects
            .map(|subject| Port::new(subject, random.choice([0.25, 0.25, 0.5, 1.0]).unwrap()));
        let [first, second] = ports.each_ref().map(|port| {
            let mut profile = Profile::new(port.subject.family);
            profile.via = port.subject.via;
            profile.rate =
                Rate::per_second(random.choice([2.0, 50.0, 50.0, 200.0]).unwrap()).unwrap();
            profile
        });
        let mut rig = Rig::new(subjects[0].model, first);
        rig.add_port(subjects[1].model, second);
        let (one_in, faults) = (Rc::new(Cell::new(0)), Rc::new(Cell::new(0)));
        for (index, subject) in subjects.into_iter().enumerate() {
            rig.on(index).line =
                faults::line(random.fork(), subject, one_in.clone(), faults.clone());
            QUIRKS.into_iter().filter(|_| random.u8(..3) == 0).for_each(|quirk| rig.adopt(quirk));
            rig.run(700);
            subject.scan.iter().for_each(|scan| rig.command(scan()));
        }
        rig.run(1500);
        for (index, subject) in subjects.into_iter().enumerate() {
            let set_ratio = |id: &Address| to(*id, Action::SetGearRatio(eight()));
            if matches!(subject.family, Family::Gdz | Family::Odrive) {
                subject.addresses.iter().for_each(|id| rig.on(index).command(set_ratio(id)));
            }
        }
        one_in.set(4);
        let mut soak = Self { rig, ports, random, one_in, faults, hidden: false };
        soak.run(GLANCE);
        soak
    }

    /// Lets time pass under the judge's eyes.
    fn run(&mut self, mut millis: u64) {
        while millis > 0 {
            let glance = millis.min(GLANCE);
            millis -= glance;
            self.rig.wires.iter_mut().for_each(|wire| wire.forget_sent());
            let known = [0, 1].map(|index| self.rig.wires[index].sent.len());
            self.rig.run(glance);
            let (now, mut has_tripped) = (self.rig.now, false);
            for (index, port) in self.ports.iter_mut().enumerate() {
                let rig = self.rig.on(index);
                rig.sent[known[index]..]
                    .iter()
                    .for_each(|(at, frame)| port.judge_frame(*at, frame));
                has_tripped |= port.judge_shafts(rig);
                port.stalled_at = if rig.is_stalled { now } else { port.stalled_at };
                rig.notices.clear();
                for (reading, value) in rig.samples.drain(..).flat_map(|sample| sample.values) {
                    let is_poison = reading == Reading::Temperature
                        && value
                            .is_ok_and(|value| (value - port.subject.poison_celsius).abs() < 0.01);
                    assert!(!is_poison, "a value from a frame that fails its check");
                }
            }
            self.ports.iter_mut().filter(|_| has_tripped).for_each(|port| port.trip(now));
        }
    }

    fn run_up_to(&mut self, millis: u64) {
        let millis = self.random.u64(..millis);
        self.run(millis);
    }
}

#[test]
fn the_safety_rules_hold_under_random_faults_and_actions() {
    let number = |name| std::env::var(name).ok().map(|number| number.parse::<u64>().unwrap());
    let (wanted, first) = (number("MOTORBENCH_SOAK"), number("MOTORBENCH_SEED").unwrap_or(0));
    let (mut events, mut motion_frames, mut seed) = (0, [0; SUBJECTS.len()], first);
    while events < wanted.unwrap_or(10_000) {
        // Every pair of devices comes up.
        let pair = [seed, seed + 1 + seed / SUBJECTS.len() as u64]
            .map(|number| number as usize % SUBJECTS.len());
        let soak = std::panic::catch_unwind(|| {
            let mut soak = Soak::new(seed, pair.map(|index| &SUBJECTS[index]));
            (0..STEPS_PER_SEED).for_each(|_| soak.step());
            soak.calm_down();
            (soak.faults.get(), soak.ports.map(|port| port.motion_frames))
        });
        let (faults, moved) = soak.unwrap_or_else(|_| panic!("with MOTORBENCH_SEED={seed}"));
        pair.iter().zip(moved).for_each(|(index, moved)| motion_frames[*index] += moved);
        (events, seed) = (events + STEPS_PER_SEED + faults, seed + 1);
    }
    println!(
        "{events} faults and actions over {} seeds; motion frames by device: {motion_frames:?}",
        seed - first
    );
    assert!(
        motion_frames.iter().all(|count| *count > 20),
        "too little was driven to prove anything"
    );
}
