//! Scenes in which what is sent is not what acts. The judge cannot tell from the frames what is
//! right here, so each scene looks at the shaft itself.

use motorbench_link::*;
use motorbench_sim::Mishap;

use super::scenes::Place;
use super::{GLANCE, Soak, faults};
use crate::sls;

const FLIPS: usize = 8;

impl Soak {
    pub fn mislead(&mut self, place @ (index, address): Place) {
        self.hide(false);
        (0..2).for_each(|index| self.guard(index, false));
        self.calm_down();
        self.ports[index].motor(address).is_disturbed = true;
        let subject = self.ports[index].subject;
        match subject.family.sold_as() {
            Family::Sls | Family::Slr => self.name_wrong_idle(place),
            Family::Gim if address == 1 => self.hide_under_load(place),
            _ => {}
        }
        // CAN has a checksum of its own.
        if subject.via == Via::Rs485 {
            self.flip_requests(place);
        }
        self.stop_all();
        self.ports[index].motor(address).is_disturbed = false;
        self.run(100);
    }

    fn speed(&mut self, (index, address): Place) -> f64 {
        self.rig.on(index).shaft(address).speed
    }

    /// The motor would make 1900 rpm at an idle signal of 1250 µs.
    fn name_wrong_idle(&mut self, place @ (index, address): Place) {
        self.command(place, Command::Sinus(sinus::Command::Release));
        self.rig.on(index).provoke(Mishap::SignalLoss, self.random.bool());
        self.run_up_to(1000);
        for trusts_idle in [false, true] {
            self.ports[index].motor(address).arm(self.rig.now);
            self.ports[index].motor(address).set();
            self.rig.on(index).command(sls::arm_at(1250, trusts_idle));
            for _ in 0..150 {
                self.run(GLANCE);
                assert!(self.speed(place) < 1000.0, "a wrong idle signal drives the motor");
            }
        }
        self.rig.on(index).provoke(Mishap::SignalLoss, false);
        self.stop_all();
        self.run(3000);
    }

    fn hide_under_load(&mut self, place @ (index, address): Place) {
        self.drive(place);
        self.run(1000);
        // A driver that is still being read is not armed yet.
        let is_turning = self.speed(place) > 10.0;
        self.rig.on(index).provoke(Mishap::HangingLoad, is_turning);
        self.hide(true);
        self.run(1000);
        let held = self.rig.on(index).shaft(address).position.unwrap();
        self.run(1000);
        let fall = held - self.rig.on(index).shaft(address).position.unwrap();
        assert!(fall.abs() < 0.05, "the load has moved by {fall} rad");
        self.rig.on(index).provoke(Mishap::HangingLoad, false);
        self.hide(false);
    }

    /// After each flip the motor does what it did before, unless it was sent a stop.
    fn flip_requests(&mut self, place @ (index, address): Place) {
        self.drive(place);
        self.run(3000);
        let wanted = self.speed(place);
        for _ in 0..FLIPS {
            let [_, setpoint] = (self.ports[index].subject.drive)(address);
            self.rig.on(index).outbound = faults::one_flip(&mut self.random);
            self.command(place, setpoint);
            self.run(2000);
            let speed = self.speed(place);
            let is_right = (speed - wanted).abs() <= 0.1 * wanted + 1.0;
            assert!(is_right || !self.ports[index].is_driven, "{speed} in place of {wanted}");
        }
        self.rig.on(index).outbound = Box::new(|_| {});
    }
}
