//! A program that uses the three crates as they were first released. It must build unchanged.

#![allow(deprecated)]

use std::time::Duration;

use motorbench_link::run::{Channel, Ending};
use motorbench_link::short::{self, Map};
use motorbench_link::{
    Asked, Bench, Command, Detail, Family, Instant, Intent, Legacy, PortAction, PortId, Profile,
    Reading, gim, sinus,
};
use motorbench_protocol::sls::Request;
use motorbench_sim::{Model, Simulator};

/// Polls a simulator for a second. Returns the last detail, and the readings that came.
fn watch(family: Family, model: Model) -> (Detail, Map<Reading, f64>) {
    let (mut bench, port) = (Bench::default(), PortId(0));
    let mut device = Simulator::new(model, Duration::ZERO);
    bench.handle_port_opened(Instant::ORIGIN, port, Profile::new(family), None::<&Legacy>);
    let (mut detail, mut values) = (None, Map::default());
    for elapsed in (0..1000).map(Duration::from_millis) {
        let now = Instant::ORIGIN + elapsed;
        while let Some(bytes) = device.poll_reply(elapsed) {
            bench.handle_bytes(now, port, &bytes);
        }
        while let Some(PortAction::Write(_, bytes)) = bench.poll_action(now) {
            device.receive(elapsed, &bytes);
        }
        for report in bench.poll_report(now).into_iter().flat_map(|report| report.ports) {
            for (reading, value) in report.samples.into_iter().flat_map(|sample| sample.values) {
                value.into_iter().for_each(|value| _ = values.insert(reading, value));
            }
            detail = Some(report.detail);
            bench.handle_intent(now, Intent::Acknowledge);
        }
    }
    (detail.unwrap(), values)
}

fn main() {
    let (_, values) = watch(Family::Sls, Model::Sls);
    println!("{:?} {}", values.get(&Reading::Speed), Reading::Speed.unit());

    let (Detail::Gim(detail), _) = watch(Family::Gim, Model::GimRs485) else { panic!() };
    let first: &gim::UnitState = &detail.units[0];
    println!("{} {:?}", first.id, Channel::Torque.gim_mode());

    let mut observer = Profile::new(Family::Sls).observer();
    let asked = observer.handle_sent(Instant::ORIGIN, &Request::Status.encode());
    println!("{}", asked == Asked::Sinus(sinus::Order::Status));

    let mut names: Vec<_> = Family::ALL.iter().map(|family| family.name()).collect();
    short::sort_by_key(&mut names, |name| *name);
    println!("{names:?} {:?}", Model::NAMED[0]);
    println!("{:?} {:?}", Ending::Stopped, Command::Sinus(sinus::Command::Release));
}
