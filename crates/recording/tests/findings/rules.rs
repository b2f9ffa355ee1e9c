//! Readings that are written down here, so that no simulator stands between them and the rules.

use std::time::Duration;

use motorbench_link::*;
use motorbench_recording::findings::{Cause, Evidence, Finding, Findings};
use motorbench_recording::{Moment, Note, PortNote, Row, Said};
use proptest::prelude::*;

use crate::bench::PORT;

/// An SLS that is polled ten times a second.
#[derive(Default)]
struct Script {
    findings: Findings,
    now: Instant,
    voltage_class: Option<VoltageClass>,
}

impl Script {
    fn exchange(&mut self, heard: Heard) {
        self.now = self.now + Duration::from_millis(100);
        for said in [Said::Request(Asked::Sinus(sinus::Asked::Status)), Said::Reply(Some(heard))] {
            let row = Row {
                at: self.now,
                port: PORT,
                family: Some(Family::Sls),
                bytes: Vec::new(),
                said,
            };
            self.findings.take(&Moment::Row(row, self.now));
        }
    }

    fn hold(&mut self, seconds: f64, values: &[(Reading, Value)], codes: &[&str]) -> &mut Self {
        let fault = |code: &&str| Fault { code: (*code).into(), severity: Severity::CutOff };
        let state = ControllerState {
            address: 0,
            presence: Presence::Answering,
            drive: DriveState::Watching,
            stop_reason: None,
            still_moving: false,
            faults: codes.iter().map(fault).collect(),
        };
        for _ in 0..(seconds * 10.0).round() as u32 {
            self.exchange(Heard::Readings {
                address: 0,
                values: values.into(),
                faults: Vec::new(),
            });
            let note = PortNote {
                controllers: vec![state.clone()],
                voltage_class: self.voltage_class,
                ..PortNote::default()
            };
            self.findings.take(&Moment::Note(self.now, PORT, Note::Port(note.into())));
        }
        self
    }

    fn supply(&mut self, seconds: f64, volts: f64, amps: f64, codes: &[&str]) -> &mut Self {
        let values =
            [(Reading::Speed, 3000.0), (Reading::Voltage, volts), (Reading::CurrentQ, amps)];
        self.hold(seconds, &values.map(|(reading, value)| (reading, Ok(value))), codes)
    }

    fn heat(&mut self, seconds: f64, celsius: Value, amps: f64, codes: &[&str]) -> &mut Self {
        self.hold(seconds, &[(Reading::CurrentQ, Ok(amps)), (Reading::Temperature, celsius)], codes)
    }

    fn verdicts(&self) -> Vec<(Cause, Option<Cause>)> {
        self.findings.list().iter().map(|finding| (finding.cause, finding.rival)).collect()
    }

    fn only(&self) -> Finding {
        let [only] = &self.findings.list()[..] else { panic!("{:?}", self.findings.list()) };
        only.clone()
    }
}

#[test]
fn a_voltage_that_comes_back_is_a_sag_with_its_resistance_with_or_without_a_fault() {
    for codes in [&["CUV"][..], &[]] {
        let mut script = Script::default();
        script.supply(2.0, 50.0, 0.0, &[]).supply(1.0, 34.0, 65.0, codes);
        assert_eq!(script.verdicts(), [(Cause::SupplySag, Some(Cause::FlatBattery))]);
        script.supply(10.0, 50.0, 0.0, &[]);
        assert_eq!(script.verdicts(), [(Cause::SupplySag, None)]);
        let Evidence::SupplyUnderLoad { before, worst, ohms, .. } = script.only().evidence else {
            panic!()
        };
        assert_eq!((before.unwrap().volts, worst.volts), (Some(50.0), Some(34.0)));
        assert_eq!(ohms, Some(16.0 / 65.0));
    }
}

#[test]
fn neither_braking_nor_discharge_goes_into_the_resistance() {
    for (rest, fall) in [(50.0, 16.0), (50.4, 16.0), (46.0, 12.0)] {
        let mut script = Script::default();
        script.supply(2.0, 50.0, 0.0, &[]).supply(1.0, 34.0, 64.0, &["CUV"]);
        script.supply(1.0, 53.0, -10.0, &[]).supply(10.0, rest, 0.0, &[]);
        let Evidence::SupplyUnderLoad { after, ohms, .. } = script.only().evidence else {
            panic!()
        };
        assert_eq!((after.unwrap().volts, ohms), (Some(rest), Some(fall / 64.0)));
    }
}

#[test]
fn the_same_code_with_a_voltage_that_stays_low_is_a_flat_battery() {
    let mut script = Script::default();
    script.supply(2.0, 42.0, 0.0, &[]);
    for step in 0..80 {
        script.supply(1.0, 41.0 - f64::from(step) / 10.0, 20.0, &[]);
    }
    script.supply(1.0, 33.0, 20.0, &["CUV"]).supply(10.0, 34.0, 0.0, &[]);
    assert_eq!(script.verdicts(), [(Cause::FlatBattery, None)]);
}

#[test]
fn a_small_dip_at_the_threshold_fits_both_causes() {
    let mut script = Script::default();
    script.supply(2.0, 34.0, 0.0, &[]).supply(1.0, 33.0, 20.0, &["LUV"]).supply(
        9.0,
        34.0,
        0.0,
        &[],
    );
    assert_eq!(script.verdicts(), [(Cause::FlatBattery, Some(Cause::SupplySag))]);
}

#[test]
fn a_whole_discharge_and_one_damaged_voltage_are_no_findings() {
    let mut script = Script::default();
    script.supply(2.0, 42.0, 0.0, &[]).supply(1.0, 41.0, 20.0, &[]).supply(0.1, 5.0, 20.0, &[]);
    for step in 0..100 {
        script.supply(1.0, 41.0 - f64::from(step) / 10.0, 20.0, &[]);
        assert_eq!(script.verdicts(), []);
    }
    assert_eq!(script.supply(10.0, 32.5, 0.0, &[]).verdicts(), []);
}

#[test]
fn overvoltage_is_from_braking_only_if_the_motor_braked_and_it_went_again() {
    let mut script = Script::default();
    script.supply(2.0, 38.0, 10.0, &[]).supply(0.5, 44.0, -20.0, &["SO_OV"]);
    assert_eq!(script.supply(15.0, 38.5, 0.0, &[]).verdicts(), [(Cause::BrakingOvervoltage, None)]);
    let mut script = Script::default();
    assert_eq!(
        script.supply(2.0, 44.0, 0.0, &["CMV"]).verdicts(),
        [(Cause::SupplyOvervoltage, None)]
    );
}

#[test]
fn a_motor_that_turns_backwards_drives_with_a_negative_current() {
    let reverse = |volts, amps| {
        [
            (Reading::Speed, Ok(-3000.0)),
            (Reading::Voltage, Ok(volts)),
            (Reading::CurrentQ, Ok(amps)),
        ]
    };
    let mut script = Script::default();
    script.hold(2.0, &reverse(50.0, 0.0), &[]).hold(1.0, &reverse(34.0, -65.0), &["CUV"]);
    assert_eq!(script.hold(9.0, &reverse(50.0, 0.0), &[]).verdicts(), [(Cause::SupplySag, None)]);
}

#[test]
fn without_a_voltage_class_both_causes_stand() {
    let unscaled =
        |amps| [(Reading::Voltage, Err(Absence::NeedsVoltageClass)), (Reading::CurrentQ, Ok(amps))];
    let mut script = Script::default();
    script.hold(2.0, &unscaled(0.0), &[]).hold(1.0, &unscaled(65.0), &["CUV"]);
    script.hold(9.0, &unscaled(0.0), &[]);
    assert_eq!(script.verdicts(), [(Cause::SupplySag, Some(Cause::FlatBattery))]);
    assert!(script.findings.checked()[0].2.lacks_voltage_class);
}

#[test]
fn a_repeated_sag_is_one_finding_with_a_count() {
    let mut script = Script::default();
    for _ in 0..1000 {
        script.supply(7.0, 50.0, 0.0, &[]).supply(0.3, 34.0, 65.0, &["CUV"]);
    }
    assert_eq!(script.only().count, 1000);
}

#[test]
fn gradual_heat_is_real_and_a_jump_is_the_sensor() {
    let mut script = Script::default();
    script.heat(5.0, Ok(25.0), 0.0, &[]);
    for celsius in 26..=85 {
        script.heat(1.0, Ok(celsius.into()), 40.0, if celsius > 80 { &["LMT"] } else { &[] });
    }
    assert_eq!(script.verdicts(), [(Cause::Overheating, None)]);
    let Evidence::Warming { from: 25.0, to: 85.0, amps: Some(amps), .. } = script.only().evidence
    else {
        panic!()
    };
    assert!((amps - 40.0).abs() < 0.1);

    for broken in [Ok(140.0), Err(Absence::SensorOpen)] {
        let mut script = Script::default();
        script.heat(5.0, Ok(25.0), 0.0, &[]).heat(5.0, broken, 0.0, &["SO_T"]);
        assert_eq!(script.verdicts(), [(Cause::BrokenSensor, None)]);
        script.heat(5.0, Ok(26.0), 0.0, &["SO_T"]).heat(5.0, Ok(26.0), 0.0, &[]);
        assert_eq!((script.only().count, script.only().fault.unwrap().code), (1, "SO_T".into()));
    }
}

#[test]
fn one_damaged_temperature_is_no_finding_and_heat_from_the_start_fits_both() {
    let mut script = Script::default();
    script.heat(1.0, Ok(25.0), 0.0, &[]).heat(0.1, Ok(400.0), 0.0, &[]);
    assert_eq!(script.heat(1.0, Ok(25.0), 0.0, &[]).verdicts(), []);
    let mut script = Script::default();
    script.heat(2.0, Ok(95.0), 0.0, &["CMT"]);
    assert_eq!(script.verdicts(), [(Cause::Overheating, Some(Cause::BrokenSensor))]);
}

#[test]
fn a_bench_without_a_receiver_has_lost_no_signal() {
    let mut script = Script::default();
    let none = [(Reading::Signal, Err(Absence::InvalidSignal(0)))];
    assert_eq!(script.hold(2.0, &none, &[]).verdicts(), []);
    script.hold(1.0, &[(Reading::Signal, Ok(1500.0))], &[]).hold(1.0, &none, &[]);
    assert_eq!(script.verdicts(), [(Cause::SignalLoss, None)]);
}

#[test]
fn line_errors_count_from_five_and_from_one_in_a_hundred() {
    for (errors, seconds_between, is_found) in [(4, 1.0, false), (5, 1.0, true), (20, 20.0, false)]
    {
        let mut script = Script::default();
        for _ in 0..errors {
            script
                .supply(seconds_between, 40.0, 0.0, &[])
                .exchange(Heard::Failed(Failure::Damaged));
        }
        assert_eq!(script.verdicts().len(), usize::from(is_found));
    }
}

#[test]
fn every_fault_gives_a_finding_but_a_failsafe_that_follows_another() {
    for (codes, cause) in [
        (&["LL_F"][..], Cause::OtherFault),
        (&["FS"], Cause::OtherFault),
        (&["T_F.3"], Cause::OtherFault),
        (&["PL_F", "FS"], Cause::MotorWiring),
    ] {
        assert_eq!(Script::default().supply(1.0, 40.0, 0.0, codes).only().cause, cause);
    }
}

#[test]
fn switching_off_after_a_sag_does_not_make_it_a_flat_battery() {
    for pause in [1.0, 20.0] {
        let mut script = Script::default();
        script.supply(2.0, 50.0, 0.0, &[]).supply(1.0, 34.0, 65.0, &["SO_UV"]);
        script.supply(pause, 50.0, 0.0, &["SO_UV"]).supply(0.5, 12.0, 0.0, &["SO_UV"]);
        assert_eq!(script.verdicts(), [(Cause::SupplySag, None)]);
    }
}

#[test]
fn a_load_that_no_reading_caught_leaves_both_causes() {
    let mut stored = Script::default();
    stored.supply(5.0, 50.0, 0.0, &["SO_UV"]);
    assert_eq!(stored.verdicts(), [(Cause::FlatBattery, Some(Cause::SupplySag))]);
    let mut dip = Script::default();
    dip.supply(2.0, 50.0, 0.0, &[]).supply(0.1, 34.0, 0.0, &["CUV"]).supply(9.0, 50.0, 0.0, &[]);
    assert_eq!(dip.verdicts(), [(Cause::SupplySag, Some(Cause::FlatBattery))]);
    let mut flat = Script::default();
    flat.supply(2.0, 40.0, 0.0, &[]).supply(9.0, 33.0, 0.0, &["SO_UV"]);
    assert_eq!(flat.verdicts(), [(Cause::FlatBattery, None)]);
}

#[test]
fn choosing_the_voltage_class_after_a_sag_keeps_it() {
    let unscaled =
        |amps| [(Reading::Voltage, Err(Absence::NeedsVoltageClass)), (Reading::CurrentQ, Ok(amps))];
    let mut script = Script::default();
    script.hold(2.0, &unscaled(0.0), &[]).hold(1.0, &unscaled(65.0), &["SO_UV"]);
    script.hold(9.0, &unscaled(0.0), &["SO_UV"]).voltage_class = Some(VoltageClass::V60);
    script.supply(9.0, 50.0, 0.0, &["SO_UV"]);
    assert_eq!(script.verdicts(), [(Cause::SupplySag, Some(Cause::FlatBattery))]);
    assert!(script.findings.checked()[0].2.was_rescaled);
}

#[test]
fn the_deepest_of_several_sags_gives_the_figures() {
    let mut script = Script::default();
    for volts in [36.0, 30.0, 34.0] {
        script.supply(9.0, 50.0, 0.0, &[]).supply(1.0, volts, 65.0, &["CUV"]);
    }
    let found = script.supply(9.0, 50.0, 0.0, &[]).only();
    assert!(
        matches!(found.evidence, Evidence::SupplyUnderLoad { worst, .. } if worst.volts == Some(30.0))
    );
}

#[test]
fn a_sensor_is_believed_again_when_it_comes_back_at_another_temperature() {
    for broken in [Ok(200.0), Err(Absence::SensorOpen)] {
        let mut script = Script::default();
        script.heat(5.0, Ok(25.0), 40.0, &[]).heat(60.0, broken, 40.0, &[]);
        for celsius in 60..=85 {
            script.heat(1.0, Ok(celsius.into()), 40.0, if celsius > 80 { &["LMT"] } else { &[] });
        }
        assert_eq!(script.verdicts(), [(Cause::Overheating, None), (Cause::BrokenSensor, None)]);
    }
}

#[test]
fn a_damaged_first_temperature_is_no_jump_and_a_jump_that_keeps_rising_fits_both() {
    let mut script = Script::default();
    assert_eq!(script.heat(0.1, Ok(400.0), 0.0, &[]).heat(2.0, Ok(25.0), 0.0, &[]).verdicts(), []);
    for celsius in [55.0, 65.0, 75.0] {
        script.heat(0.2, Ok(celsius), 90.0, &[]);
    }
    assert_eq!(script.verdicts(), [(Cause::BrokenSensor, Some(Cause::Overheating))]);
}

#[test]
fn a_gap_in_the_recording_does_not_count_as_the_length_of_a_loss() {
    let (mut script, signal) = (Script::default(), [(Reading::Signal, Ok(1500.0))]);
    script.hold(1.0, &signal, &[]).hold(
        1.0,
        &[(Reading::Signal, Err(Absence::InvalidSignal(0)))],
        &[],
    );
    script.findings.interrupt();
    let found = script.hold(1.0, &signal, &[]).only();
    assert!(matches!(found.evidence, Evidence::SignalGone { lasted: None, .. }));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_numbers_and_faults_give_a_few_findings(
        steps in prop::collection::vec((any::<[f64; 4]>(), 0..6_usize), 1..60),
    ) {
        let mut script = Script::default();
        let readings = [Reading::Speed, Reading::Voltage, Reading::CurrentQ, Reading::Temperature];
        for (numbers, fault) in steps {
            let values = Vec::from_iter(readings.into_iter().zip(numbers.map(Ok)));
            script.hold(0.5, &values, &["CUV", "SO_OV", "LMT", "PL_F", "FS"][fault.min(5)..]);
        }
        prop_assert!(script.findings.list().len() <= 8);
    }
}
