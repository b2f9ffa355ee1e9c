use std::time::Duration;

use motorbench_sim::{Driver, Mishap, Model, Quirk};

use crate::host::{Host, hex};

const PROBE: &str = "84 00 12 00 00 00 07 FF";

fn usbcan(model: Model, rate_code: u8) -> Host {
    let mut host = Host::new(model);
    let mut set_up = [0; 20];
    set_up[..5].copy_from_slice(&[0xAA, 0x55, 0x12, rate_code, 1]);
    set_up[19] = 0x13 + rate_code;
    host.write(&set_up);
    host.wait(100);
    host
}

#[test]
fn the_names_on_the_command_line() {
    let models: Vec<_> = Model::NAMED.iter().map(|(name, _)| *name).collect();
    assert!(models.ends_with(&["gdz", "gdz-slcan", "gdz-usbcan", "odrive-slcan", "odrive-usbcan"]));
    let quirks: Vec<_> = Quirk::NAMED.iter().map(|(name, _)| *name).collect();
    assert!(quirks.join(" ").ends_with(
        "echoing-adapter old-gdz stale-estimate timeout-reads-zero firmware-0-5-11 \
         firmware-0-5-12 firmware-0-5-14 genuine-odrive-0-5 genuine-odrive-0-6"
    ));
}

#[test]
fn slcan_carries_any_classic_frame() {
    let mut host = Host::new(Model::GdzSlcan).with(Quirk::EchoingAdapter).open(1000);
    for line in ["t7000\r", "t7003010203\r", "r7008\r"] {
        assert_eq!(host.write(line.as_bytes()), format!("z\r{line}").as_bytes());
    }
    // An extended ID is another ID.
    assert_eq!(host.write(b"T000000011AF\r"), b"Z\rT000000011AF\r");
    assert_eq!(host.write(b"t1011AF\r"), b"z\rt1011AF\rt0012AF00\r");
    for line in ["t1012AF\r", "t1019\r", "r1011AF\r", "t\r"] {
        assert_eq!(host.write(line.as_bytes()), [7]);
    }
}

#[test]
fn a_usb_can_a_carries_any_classic_frame() {
    let mut host = usbcan(Model::GdzUsbCan, 1).with(Quirk::EchoingAdapter);
    for packet in ["AA C0 00 07 55", "AA C2 00 07 55 55 55", "AA E1 01 00 00 00 AF 55"] {
        assert_eq!(host.write(&hex(packet)), hex(packet));
    }
    assert_eq!(host.write(&hex("AA C1 01 01 AF 55"))[6..], hex("AA C2 01 00 AF 00 55"));

    let mut host = usbcan(Model::OdriveUsbCan, 3);
    for request in ["AA D0 37 00 55", "AA D8 37 00 55", "AA D8 37 00 00 00 00 00 00 00 00 00 55"] {
        let bytes = host.write(&hex(request));
        assert!(bytes.chunks(13).any(|packet| packet[..8] == hex("AA C8 37 00 00 00 C0 41")));
    }
}

#[test]
fn an_echo_on_rs485_comes_before_the_reply() {
    let probe = hex(&format!("01 00 08 09 {PROBE}"));
    let mut host = Host::new(Model::GimRs485).with(Quirk::EchoingAdapter);
    assert_eq!(host.write(&probe), [probe, hex("00 00 08 08 84 00 12 00 01 00 00 00")].concat());
}

#[test]
fn a_driver_hears_and_is_heard_only_at_its_own_rate() {
    let drivers = [(Driver::Gim, 3), (Driver::Gdz, 4), (Driver::Mit, 5), (Driver::Odrive, 6)];
    for rate in [125, 250, 800] {
        let mut host = Host::on_can(&drivers, rate).open(500);
        assert_eq!([host.send(3, PROBE), host.send(0x104, "A0"), host.send(5, PROBE)].concat(), []);
        assert_eq!(host.listen(500), []);
        let mut host = host.open(rate);
        for (id, data, reply_id) in [(3, PROBE, 0), (0x104, "A0", 4), (5, PROBE, 0)] {
            assert!(host.send(id, data).iter().any(|frame| frame.0 == reply_id));
        }
        assert!(host.request(0xD7).is_some());
    }
}

#[test]
fn a_quiet_bus_lets_the_host_sleep() {
    for mut host in [
        Host::new(Model::GimSlcan).open(500),
        Host::new(Model::GdzSlcan).open(1000),
        Host::new(Model::OdriveSlcan),
        Host::new(Model::OdriveSlcan).open(1000),
    ] {
        host.wait(1000);
        assert_eq!(host.simulator.next_reply_at(), None);
    }
    let mut host = Host::on_can(&[(Driver::Odrive, 1)], 500);
    host.provoke(Mishap::PowerLoss, true);
    host.wait(10);
    host.wakings = 0;
    assert_eq!((host.listen(1000), host.wakings), (vec![], 10));
    host.provoke(Mishap::PowerLoss, false);
    assert!(!host.listen(110).is_empty());
    host.provoke(Mishap::BrokenCable, true);
    assert_eq!(host.simulator.next_reply_at(), None);
}

#[test]
fn a_late_host_gets_no_backlog() {
    let mut host = Host::new(Model::OdriveSlcan).open(500);
    host.now += Duration::from_secs(100);
    let ids: Vec<_> = host.listen(0).iter().map(|frame| frame.0).collect();
    assert_eq!(ids, [0x21, 0x29, 0x41, 0x49]);
}
