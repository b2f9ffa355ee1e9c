//! Drivers that are sold under the same name, and speak something else.

use super::line::poke;
use super::*;

fn heard(rig: &Rig) -> &[OtherProtocol] {
    let Detail::Gim(detail) = &rig.report().detail else { panic!() };
    &detail.other_protocols
}

/// The payloads that were put on the CAN bus.
fn payloads(rig: &Rig) -> Vec<Vec<u8>> {
    let payload = |frame: &[u8]| match frame {
        [0xAA, 0xC8, _, _, payload @ .., 0x55] => Some(payload.to_vec()),
        [b't', _, _, _, b'8', digits @ .., b'\r'] => {
            Some(digits.chunks(2).flat_map(|pair| hex(str::from_utf8(pair).unwrap())).collect())
        }
        _ => None,
    };
    rig.sent.iter().filter_map(|(_, frame)| payload(frame)).collect()
}

#[test]
fn what_is_heard_on_can_is_named_and_gets_nothing_but_the_probe() {
    for via in [Via::Slcan, Via::UsbCan] {
        for (quirk, protocol) in [
            (Quirk::Odrive, OtherProtocol::Odrive),
            (Quirk::ExtendedFrames, OtherProtocol::Extended),
            (Quirk::Mit, OtherProtocol::Mit),
        ] {
            let mut rig = rig_on(via, 1);
            rig.adopt(quirk);
            rig.run(2000);
            assert_eq!(heard(&rig), [protocol], "{via:?}");
            poke(&mut rig);
            assert!(payloads(&rig).iter().all(|payload| *payload == hex(PROBE)[4..]));
            // To an MIT driver every frame is a motion command.
            assert!(quirk != Quirk::Mit || payloads(&rig).len() == 1);
            assert_eq!(rig.shaft(1).position, Some(0.5));
        }
    }
}

#[test]
fn what_goes_out_before_a_driver_is_identified_again_is_no_torque_in_the_mit_protocol() {
    let mut rig = drive(watching_on(Via::Slcan));
    rig.provoke(Mishap::BrokenCable, true);
    rig.run(5000);
    rig.forget_sent();
    rig.intend(Intent::StopAll);
    rig.run(2000);
    let mut sent = payloads(&rig);
    sent.sort();
    sent.dedup();
    assert_eq!(sent, [&hex(PROBE)[4..], &hex(STOP_MOTOR), &hex(STOP_CONTROL)]);
    // Kp, Kd and the torque take the last 36 bits. 0x7FF is the middle of the torque's range.
    assert!(sent.iter().all(|payload| payload[3..] == hex("00 00 00 07 FF")));
}

#[test]
fn a_bus_of_our_own_drivers_names_no_other_protocol() {
    for via in [Via::Rs485, Via::Slcan, Via::UsbCan] {
        assert_eq!(heard(&drive(scan(watching_on(via)))), []);
    }
}

#[test]
fn revision_18_on_a_serial_line_is_named_if_it_answers_at_all() {
    let mut rig = rig_on(Via::Rs485, 1);
    rig.line = Box::new(|_, _| vec![(0, hex("84 00 12 00 01 00 00 00"))]);
    rig.run(2000);
    assert_eq!(heard(&rig), [OtherProtocol::Revision18]);
    poke(&mut rig);
    assert!(rig.sent.iter().all(|(_, frame)| *frame == hex(PROBE)));
}

#[test]
fn revision_18_on_can_is_named_and_neither_started_nor_written() {
    // Its manual prints indicator replies as B4 00 1D 2F and a float.
    for answers_as_printed in [false, true] {
        let mut rig = rig_on(Via::UsbCan, 1);
        rig.adopt(Quirk::OldFirmware);
        rig.line = Box::new(move |_, mut reply| {
            if answers_as_printed && reply[4] == 0xB4 {
                reply[5..8].copy_from_slice(&hex("00 1D 2F"));
            }
            vec![(0, reply)]
        });
        rig.run(3000);
        assert!(actuator(&rig).has_old_firmware, "{answers_as_printed}");
        assert_eq!(actuator(&rig).content(Register::Gain(Gain::SpeedKp)), None);
        poke(&mut rig);
        assert!(was_told(&rig, gim::Notice::OldFirmware));
        let is_harmless = |command| matches!(command, 0x84 | 0xA2 | 0xB1..=0xB4 | 0x92 | 0x97);
        assert!(payloads(&rig).iter().all(|payload| is_harmless(payload[0])));
    }
}
