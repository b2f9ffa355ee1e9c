//! What the user does and what befalls the ports, and what the judge is told about each.

use motorbench_link::run::{Plan, Point};
use motorbench_link::*;
use motorbench_sim::Mishap;

use super::judge::Motor;
use super::subjects::{Effect, arm_for, effect};
use super::{Soak, faults};
use crate::rig::Rig;

/// A port, counted from 0, and a controller on it.
pub type Place = (usize, Address);

impl Soak {
    pub fn step(&mut self) {
        let index = self.random.usize(..2);
        let subject = self.ports[index].subject;
        let address = *self.random.choice(subject.addresses).unwrap();
        let place = (index, address);
        match self.random.u8(..68) {
            0..=11 => self.arm(place),
            12..=35 => {
                let command = (subject.command)(&mut self.random, address);
                self.command(place, command);
            }
            36..=39 => self.start_run(place),
            40 => self.intend(index, Intent::EndRun),
            41 => self.guard(index, !self.ports[index].is_guarded),
            42..=44 => self.press_stop_all(),
            45 | 46 => self.one_in.set(self.random.choice([0, 0, 1, 2, 4, 4, 10]).unwrap()),
            47 => self.rig.on(index).receive(&faults::garbage(&mut self.random)),
            48 => {
                let is_hidden = self.random.u8(..4) == 0;
                self.hide(is_hidden);
            }
            49 => self.break_cable(index),
            50 => self.interrupt(),
            51 => self.unplug(place),
            52 => self.stall_port(place),
            53 => self.cut_off(index),
            54 => self.meddle(place),
            55 => self.run(2500),
            56 => self.recover(),
            57 | 58 => self.mislead(place),
            _ => self.rig.stall(self.random.u64(..120)),
        }
        self.run_up_to(60);
    }

    fn intend(&mut self, index: usize, intent: impl FnOnce(PortId) -> Intent) {
        let port = self.rig.on(index).port;
        self.rig.intend(intent(port));
    }

    pub fn command(&mut self, (index, address): Place, mut command: Command) {
        let port = &self.ports[index];
        if let (Command::To(_, Verb::Arm(arming)), Family::Sls | Family::Slr) =
            (&mut command, port.subject.family)
        {
            arming.limits.push(Limit::Throttle(100.0 * port.throttle));
        }
        let (motor, now) = (self.ports[index].motor(address), self.rig.now);
        match effect(&command) {
            Effect::Arms | Effect::Calibrates | Effect::Sets if self.hidden => {}
            Effect::Arms => motor.arm(now),
            Effect::Calibrates => {
                motor.arm(now);
                motor.set();
            }
            Effect::Sets => motor.set(),
            Effect::Stops => {
                motor.stop(now);
                self.ports[index].is_driven = false;
            }
            Effect::None => {}
        }
        self.rig.on(index).command(command);
    }

    fn arm(&mut self, place: Place) {
        let command = (self.ports[place.0].subject.arm)(&mut self.random, place.1);
        self.command(place, command);
    }

    /// Makes it likely that the motor turns.
    pub fn drive(&mut self, place: Place) {
        self.recover();
        for command in (self.ports[place.0].subject.drive)(place.1) {
            self.command(place, command);
        }
        self.run_up_to(500);
    }

    fn start_run(&mut self, (index, address): Place) {
        let runs = self.ports[index].subject.runs;
        let (channel, [low, high]) = *self.random.choice(runs).unwrap();
        let is_prepared = self.random.bool();
        if is_prepared {
            self.recover();
            self.command((index, address), arm_for(channel, address));
            self.run(150);
        }
        let mut seconds = 0.0;
        let points = [(); 4].map(|()| {
            seconds += self.random.choice([0.0, 0.3, 1.0, 1.0]).unwrap();
            Point { seconds, value: low + (high - low) * self.random.f64() }
        });
        if let Ok(plan) = Plan::new(channel, points.into()) {
            self.ports[index].motor(address).set();
            self.intend(index, |port| Intent::StartRun(vec![Assignment { port, address, plan }]));
            self.one_in.set(self.random.choice([0, 10, 4]).unwrap());
            self.run_up_to(if is_prepared { 1500 } else { 1 });
        }
    }

    pub fn guard(&mut self, index: usize, is_on: bool) {
        let (reading, limit) = self.ports[index].subject.guard;
        let guard =
            Guard { address: None, reading, bound: Bound::Maximum, limit, hold_ms: 0, stops: true };
        self.ports[index].is_guarded = is_on;
        self.intend(index, |port| Intent::Guard(port, Vec::from_iter(is_on.then_some(guard))));
    }

    fn end_permits(&mut self) {
        self.ports.iter_mut().for_each(|port| port.stop(self.rig.now));
    }

    pub fn stop_all(&mut self) {
        self.rig.intend(Intent::StopAll);
        self.end_permits();
    }

    fn press_stop_all(&mut self) {
        self.ports.iter_mut().for_each(|port| port.stop_is_next = port.is_driven);
        self.stop_all();
        self.run(100);
        assert!(self.ports.iter().all(|port| !port.stop_is_next), "no stop within 100 ms");
        if self.random.bool() {
            self.run(2000);
        }
    }

    pub fn hide(&mut self, is_hidden: bool) {
        self.hidden = is_hidden;
        self.rig.intend(Intent::SetHidden(is_hidden));
        for port in self.ports.iter_mut().filter(|_| is_hidden) {
            match port.subject.family.sold_as() {
                Family::Gim => port.motors.iter_mut().for_each(Motor::hold),
                _ => port.stop(self.rig.now),
            }
        }
    }

    fn break_cable(&mut self, index: usize) {
        self.rig.on(index).provoke(Mishap::BrokenCable, true);
        self.run_up_to(1500);
        if self.random.bool() {
            self.stop_all();
            self.run_up_to(2500);
        }
        self.rig.on(index).provoke(Mishap::BrokenCable, false);
    }

    fn interrupt(&mut self) {
        match self.random.u8(..3) {
            0 => {
                self.rig.stall(5000);
                let motors = self.ports.iter_mut().flat_map(|port| &mut port.motors);
                motors.for_each(|motor| motor.wake(self.rig.now));
            }
            1 => {
                self.rig.crash();
                self.rig.intend(Intent::SetHidden(self.hidden));
                (0..2).for_each(|index| self.guard(index, self.ports[index].is_guarded));
                self.ports.iter_mut().for_each(|port| port.is_driven = false);
            }
            _ => {
                self.rig.page_hung = true;
                self.run(2001);
                self.end_permits();
                self.run(300);
                self.rig.page_hung = false;
            }
        }
        self.end_permits();
    }

    fn unplug(&mut self, place @ (index, _): Place) {
        self.drive(place);
        self.rig.on(index).unplug();
        self.ports[index].stop(self.rig.now);
        self.ports[index].is_driven = false;
        if self.ports[index].is_guarded {
            self.end_permits();
        }
        self.run(200);
        if self.random.bool() {
            self.stop_all();
            self.run_up_to(2500);
            // The others are asked who they are first.
            self.ports[index].stop_is_next = self.ports[index].subject.family == Family::Spc2200;
        }
        self.rig.on(index).replug();
        self.run(10);
    }

    fn stall_port(&mut self, place @ (index, address): Place) {
        self.drive(place);
        self.rig.on(index).is_stalled = true;
        let command = (self.ports[index].subject.command)(&mut self.random, address);
        self.command(place, command);
        self.run_up_to(300);
        if self.random.u8(..4) > 0 {
            self.stop_all();
        }
        self.run_up_to(800);
        self.rig.on(index).is_stalled = false;
        self.run(10);
    }

    /// The motor loses its power for a moment, on a line that is good enough to hear of it.
    fn cut_off(&mut self, index: usize) {
        let Some((mishap, address)) = self.ports[index].subject.cut_off else { return };
        self.drive((index, address));
        self.run(1500);
        self.rig.on(index).provoke(mishap, true);
        self.run(200);
        self.rig.on(index).provoke(mishap, false);
        // Behind a slow adapter, the readings take this long to show a GIM's restart.
        self.run(3000);
        self.ports[index].motor(address).stop(self.rig.now);
        self.run(500);
    }

    /// Another host leaves a target behind, or turns a guarded machine while the other port drives.
    fn meddle(&mut self, place @ (index, address): Place) {
        let Some(script) = self.ports[index].subject.script else { return };
        let (target, start) = script(address);
        let send = |rig: &mut Rig, frame: &[u8]| rig.on(index).script(frame);
        self.calm_down();
        if let Some(start) = &start {
            send(&mut self.rig, &target);
            if self.random.bool() {
                self.arm(place);
                return self.run(300);
            }
            send(&mut self.rig, start);
        }
        self.ports[index].motor(address).is_disturbed = true;
        self.guard(index, true);
        self.drive((1 - index, self.ports[1 - index].subject.addresses[0]));
        for _ in 0..25 {
            send(&mut self.rig, &target);
            self.run(150);
        }
        self.stop_all();
        self.ports[index].motor(address).is_disturbed = false;
        self.run(100);
    }

    fn recover(&mut self) {
        self.one_in.set(0);
        for _ in 0..30 {
            self.run(100);
            let mut states =
                (self.rig.wires.iter()).flat_map(|wire| &wire.report.as_ref().unwrap().controllers);
            if states.all(|state| state.presence == Presence::Answering) {
                return;
            }
        }
        panic!("no recovery on a clean line");
    }

    /// On a clean line, an alarm is no excuse: everything has to come to rest.
    pub fn calm_down(&mut self) {
        self.recover();
        self.stop_all();
        for _ in 0..100 {
            self.run(400);
            let mut motors = self.ports.iter().flat_map(|port| &port.motors);
            if motors.all(|motor| motor.has_rested) {
                return;
            }
        }
        panic!("no rest on a clean line");
    }
}
