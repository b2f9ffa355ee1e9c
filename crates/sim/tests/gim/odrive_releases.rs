//! Firmwares that look alike, and give the same command another meaning.

use motorbench_sim::Quirk::{
    Firmware0511, Firmware0512, Firmware0514, GenuineOdrive05, GenuineOdrive06,
};
use motorbench_sim::{Mishap, Quirk};

use crate::host::{Host, assert_near, float, hex, integer, last_at};
use crate::odrive::{CLOSED_LOOP, START, bus, endpoint, error, estimate, floats};
use crate::odrive::{heartbeat, status, words};

fn running(release: Option<Quirk>) -> Host {
    release.into_iter().fold(bus(), Host::with)
}

#[test]
fn each_has_its_heartbeat() {
    for (release, wanted) in [
        (None, "40 00 00 00 01 89 1C 14"),
        (Some(Firmware0514), "40 00 00 00 01 89 00 14"),
        (Some(Firmware0512), "40 00 00 00 01 81 00 14"),
        (Some(Firmware0511), "40 00 00 00 01 01 00 80"),
        (Some(GenuineOdrive05), "40 00 00 00 01 01 00 80"),
        (Some(GenuineOdrive06), "00 02 00 00 01 03 01 00"),
    ] {
        let mut host = running(release);
        host.provoke(Mishap::FlatBattery, true);
        host.wait(2000);
        assert_eq!(heartbeat(&mut host), Some(hex(wanted)), "{release:?}");
    }
}

#[test]
fn the_endpoints_shift() {
    for (release, versions, gains) in [
        (None, [3, 8, 3, 0, 6, 5], [291, 295, 296]),
        (Some(Firmware0514), [3, 8, 3, 0, 5, 14], [285, 286, 287]),
    ] {
        let mut host = running(release);
        let mut read = |number| endpoint(&mut host, number).unwrap();
        assert_eq!([6, 7, 8, 9, 10, 11].map(|number| read(number)[0]), versions);
        assert_eq!(gains.map(|number| float(&read(number), 0) as f32), [20.0, 0.16, 0.32]);
        assert_eq!(integer(&read(69), 0), 500_000);
        assert_eq!(float(&read(242), 0) == 8.0, release.is_none());
        let serial_number = read(5);
        let other = last_at(0x45, host.send(0x44, "00 05 00 00 00 00 00 00")).unwrap();
        assert_ne!(other[4..], serial_number);
    }
    for release in [Firmware0511, Firmware0512, GenuineOdrive05] {
        assert_eq!(endpoint(&mut bus().with(release), 2), None);
    }
    let amps = endpoint(&mut bus().with(GenuineOdrive06), 2).unwrap();
    assert_near(float(&amps, 0), 0.0, 0.1);
}

#[test]
fn only_odrive_05_runs_a_write_from_a_remote_or_short_frame() {
    for release in [None, Some(GenuineOdrive05), Some(GenuineOdrive06)] {
        for line in ["r0220\r", "t027108\r"] {
            let mut host = running(release);
            let before = host.memory();
            host.write(line.as_bytes());
            assert_eq!(host.memory() != before, release == Some(GenuineOdrive05));
        }
    }
}

#[test]
fn reads_differ() {
    for release in [None, Some(Firmware0511), Some(GenuineOdrive05), Some(GenuineOdrive06)] {
        let mut host = running(release);
        let is_06 = release == Some(GenuineOdrive06);
        let is_genuine = is_06 || release == Some(GenuineOdrive05);
        assert_eq!(host.request(0x20), is_06.then(|| hex("02 04 04 3A 00 06 0A 00")));
        assert_eq!(host.request(0x2A).is_none(), is_06);
        assert_eq!(host.request(0x23).is_some(), is_genuine);
        assert_eq!(error(&mut host, 0).is_none(), is_genuine);
        assert_near(estimate(&mut host)[0], if is_genuine { START } else { 0.0 }, 1e-6);
        let wanted = match release {
            None => 26.0,
            Some(GenuineOdrive06) => 27.5,
            _ => 0.0,
        };
        assert_eq!(float(&host.request(0x35).unwrap(), 0), wanted);
    }
}

#[test]
fn command_19_moves_or_renames_the_position() {
    for (release, value, turns, moves) in [
        (None, 2.0_f32.to_bits(), START + 2.0, true),
        (Some(Firmware0514), 32_768, 2.0, false),
        (Some(GenuineOdrive06), 2.0_f32.to_bits(), 2.0, false),
    ] {
        let mut host = running(release);
        words(&mut host, 0x07, [CLOSED_LOOP, 0]);
        words(&mut host, 0x19, [value, 0]);
        host.wait(2000);
        assert_near(estimate(&mut host)[0], turns, 0.001);
        assert_eq!(host.position(1) > 0.6, moves);
    }
}

#[test]
fn the_save_is_the_bootloader_on_odrive_06() {
    let mut host = bus().with(GenuineOdrive06);
    floats(&mut host, 0x1F, [0.0; 2]);
    host.wait(5000);
    assert_eq!(heartbeat(&mut host), None);
    host.provoke(Mishap::Restart, true);
    host.wait(1100);
    words(&mut host, 0x02, [0, 0]);
    assert_eq!(status(&mut host), (0x200_0000, 1));
}
