use fastrand::Rng;
use motorbench_sim::Driver::{Gdz, Gim, Mit, Odrive};
use motorbench_sim::{Adapter, Model, Quirk, Simulator};

use crate::host::{Host, sealed};

/// Small numbers make modes and states, and FF makes floats that are no numbers.
fn data(random: &mut Rng, length: usize) -> Vec<u8> {
    let mut word = || match random.u8(..6) {
        0 => [f32::NAN, f32::INFINITY, f32::MIN, -1.0][random.usize(..4)].to_bits(),
        1 | 2 => random.u32(..10),
        _ => random.u32(..),
    };
    (0..8).flat_map(|_| word().to_le_bytes()).take(length).collect()
}

fn request(random: &mut Rng, adapter: Adapter) -> Vec<u8> {
    let length = if random.bool() { 8 } else { random.usize(..=8) };
    let (id, mut bytes) = match random.u8(..4) {
        0 => ([0, 1, 2, 3, 0xFF, 0x101, 0x401][random.usize(..7)], data(random, length)),
        1 => (0x101, [vec![random.u8(0xA0..=0xF1)], data(random, length.min(7))].concat()),
        // Not those that take the node off the bus.
        _ => (
            [0x27, 0x38, random.u16(0x27..0x36), random.u16(0x37..0x3E), 0x24][random.usize(..5)],
            data(random, length),
        ),
    };
    match adapter {
        _ if random.u8(..20) == 0 => data(random, 32),
        Adapter::Rs485 => {
            let length = [0, 1, 4, 8, 16, 24, 30][random.usize(..7)];
            let head = vec![0xAE, 0, 0xFF, random.u8(1..0x30), length];
            sealed([head, data(random, length.into())].concat())
        }
        Adapter::Slcan => {
            let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
            format!("t{id:03X}{}{digits}\r", bytes.len()).into()
        }
        Adapter::UsbCan => {
            let kind = [0xC0, 0xC0, 0xD0, 0xE0][random.usize(..4)] | bytes.len() as u8;
            bytes.push(0x55);
            [&[0xAA, kind], &id.to_le_bytes()[..], &bytes].concat()
        }
    }
}

#[test]
fn no_bytes_make_a_bus_panic_or_lose_its_shaft() {
    let drivers = [(Gdz, 1), (Odrive, 1), (Gim, 2), (Mit, 3), (Odrive, 999), (Gdz, 0), (Mit, 0)];
    for seed in 0..90 {
        let mut random = Rng::with_seed(seed);
        let adapter = [Adapter::Rs485, Adapter::Slcan, Adapter::UsbCan][seed as usize % 3];
        let drivers = &drivers[seed as usize % 2..][..random.usize(..=6)];
        let mut host = Host::of(Simulator::gim_bus(adapter, drivers, 500, Default::default()));
        host.write(b"S6\rO\r");
        host.write(&[&[0xAA, 0x55, 0x12, 3][..], &[0; 15], &[0x15]].concat());
        for _ in 0..1000 {
            if random.u16(..300) == 0 {
                host.simulator.adopt(random.choice(Quirk::NAMED).unwrap().1);
            }
            if random.u8(..100) == 0 {
                let mishap = random.choice(Model::GdzSlcan.mishaps()).unwrap();
                host.provoke(*mishap, random.u8(..3) == 0);
            }
            host.write(&request(&mut random, adapter));
        }
        let shafts = (0..256).filter_map(|id| host.simulator.shaft(host.now, id));
        assert!(shafts.map(|shaft| shaft.speed).all(f64::is_finite), "{seed}");
    }
}
