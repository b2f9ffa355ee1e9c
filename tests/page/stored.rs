use motorbench::page::model::documents::{
    AutomaticBackups, ChosenColumns, ChosenUnits, Guards, Limits, Preferences, Railway, SlrSensors,
    TestRuns, Unreadable, decode, encode,
};
use motorbench::page::model::gear_ratios::GearRatios;
use motorbench::page::model::gim_limits::GimLimits;
use motorbench::page::model::setups::Setups;
use motorbench_backup::Backup;
use motorbench_link::actuator::GearRatio;
use motorbench_link::actuator::{self, Ratings};
use motorbench_link::run::{Channel, Point};
use motorbench_link::slr::SensorKind;
use motorbench_link::spc2200::Setting;
use motorbench_link::{Family, Limit};
use motorbench_runs::{ColumnUnit, Draft, RowChoice, RunFile, Selection, Sheet};
use motorbench_text::describe::run::guard;
use motorbench_text::units::{AngleUnit, SpeedUnit};
use proptest::prelude::*;

const BACKUP_V1: &str = include_str!("../fixtures/gim-backup-v1.json");
const GIM_LIMITS_V1: &str = include_str!("../fixtures/stored-gim-limits-v1.json");
const SENSORS_V1: &str = include_str!("../fixtures/stored-slr-sensors-v1.json");
const RAILWAY_V1: &str = include_str!("../fixtures/stored-spc2200-v1.json");

#[test]
fn sensors_of_version_1_open_whole() {
    let SlrSensors(sensors) = decode(SENSORS_V1).unwrap();
    let ntc = sensors.power_module;
    assert_eq!((ntc.kind, ntc.beta, ntc.r25), (SensorKind::Ntc, Some(3435), Some(10_000)));
    assert_eq!(sensors.external.kind, SensorKind::Kty1b);
    assert_eq!(encode(&SlrSensors(sensors)).unwrap(), SENSORS_V1.trim());
}

#[test]
fn a_setup_of_version_1_opens_whole_and_the_demo_has_its_own() {
    let text = include_str!("../fixtures/stored-setup-v1.json");
    let setups: Setups = decode(text).unwrap();
    assert_eq!(setups.of(false).to_text(), include_str!("../fixtures/setup-v1.json"));
    assert_eq!(setups.of(true).joints(), []);
    assert_eq!(encode(&setups).unwrap(), text.trim());
}

#[test]
fn a_railway_of_version_1_opens_whole() {
    let railway: Railway = decode(RAILWAY_V1).unwrap();
    assert_eq!(railway.names.get(&15).unwrap(), "Güterbahnhof");
    let values: Vec<_> = Setting::all()
        .map(|setting| railway.presets.get("BR 218").unwrap().0.get(setting))
        .collect();
    assert_eq!(values, [2.5, 20.0, 35.0, 7.0, 12.0, 9.5, 16.0, 80.0, 10.0, 200.0]);
    assert_eq!(encode(&railway).unwrap(), RAILWAY_V1.trim());
}

#[test]
fn automatic_backups_of_version_1_open_and_repeats_push_nothing_out() {
    let mut backups: AutomaticBackups =
        decode(include_str!("../fixtures/stored-gim-backups-v1.json")).unwrap();
    let other = BACKUP_V1.replace("16384", "1");
    for _ in 0..2 * AutomaticBackups::KEPT {
        backups.add(&Backup::parse(&other).unwrap());
    }
    assert_eq!(backups.files, [&other, BACKUP_V1]);
}

#[test]
fn test_runs_of_version_1_open_whole() {
    let text = include_str!("../fixtures/stored-runs-v1.json");
    let runs: TestRuns = decode(text).unwrap();
    let draft =
        Draft::from_kept(runs.files.get("Propeller 12×6").unwrap(), &[Channel::Signal]).unwrap();
    assert_eq!(
        draft.points(),
        [Point { seconds: 0.0, value: 1000.0 }, Point { seconds: 2.5, value: 1500.0 }]
    );
    assert_eq!(encode(&runs).unwrap(), text.trim());
}

#[test]
fn chosen_columns_of_version_1_hold_for_their_titles_and_their_device_alone() {
    let text = include_str!("../fixtures/stored-columns-v1.json");
    let mut chosen: ChosenColumns = decode(text).unwrap();
    assert_eq!(encode(&chosen).unwrap(), text.trim());
    let file = RunFile::from_text(b"Time;Pos;Vel;Torque\n0;0;0;0\n500;-180;0;0").unwrap();
    let outline = &file.outlines()[0];
    let import = file
        .import(0, chosen.recall(Family::Gim, outline).unwrap(), &RowChoice::default())
        .unwrap();
    assert_eq!(import.draft.points()[1], Point { seconds: 0.5, value: -3_141_592_654.0 / 1e9 });
    let other = &RunFile::from_text(b"time,vel,pos,torque\n0,0,0,0").unwrap().outlines()[0];
    assert_eq!([chosen.recall(Family::Sls, outline), chosen.recall(Family::Gim, other)], [None; 2]);
    chosen.remember(Family::Gim, outline, None);
    assert_eq!(chosen.recall(Family::Gim, outline), None);
}

#[test]
fn a_workbooks_fractions_are_remembered_only_for_a_workbook_of_fractions_without_a_unit() {
    for (title, is_remembered) in [("step", true), ("step (%)", false)] {
        let table = |last: &str| format!("time\t{title}\n0\t0\n1\t{last}");
        let workbook = |last| {
            let sheet = Sheet { text: table(last), ..Sheet::default() };
            RunFile::from_sheets(vec![sheet]).unwrap().outlines().remove(0)
        };
        let text = RunFile::from_text(table("0.5").as_bytes()).unwrap().outlines().remove(0);
        let in_percent = text.clear_selection(Family::Spc2200.channels()).unwrap().unwrap();
        let in_fractions = Selection { unit: ColumnUnit::Fraction, ..in_percent };
        let mut chosen = ChosenColumns::default();
        chosen.remember(Family::Spc2200, &workbook("0.5"), Some(in_fractions));
        let recalled = [workbook("0.2"), workbook("20"), text]
            .map(|file| chosen.recall(Family::Spc2200, &file));
        assert_eq!(recalled, [is_remembered.then_some(in_fractions), None, None]);
    }
}

#[test]
fn a_run_that_the_page_has_saved_opens_as_its_titles_say_whatever_was_chosen_before() {
    let file = RunFile::from_text(b"time (s),speed (rpm)\r\n2,0\r\n3,19.1\r\n").unwrap();
    let outline = &file.outlines()[0];
    let clear = outline.clear_selection(Family::Gim.channels()).unwrap().unwrap();
    let other = Selection { unit: ColumnUnit::RadianPerSecond, is_log: true, ..clear };
    let mut chosen = ChosenColumns::default();
    chosen.remember(Family::Gim, outline, Some(other));
    assert_eq!(chosen.recall(Family::Gim, outline), None);
}

#[test]
fn guards_of_version_1_open_whole() {
    let text = include_str!("../fixtures/stored-guards-v1.json");
    let guards: Guards = decode(text).unwrap();
    assert_eq!(
        guard(guards.of("sls")[0]),
        "Stop if Motor current Iq is above 42.5\u{a0}A for 0.2\u{a0}s"
    );
    assert_eq!(guard(guards.of("gim")[0]), "Address 2: Warn if Link voltage is below 20\u{a0}V");
    assert_eq!(guards.of("sls-demo"), []);
    assert_eq!(encode(&guards).unwrap(), text.trim());
}

#[test]
fn limits_of_version_1_open_whole() {
    let text = include_str!("../fixtures/stored-limits-v1.json");
    let limits: Limits = decode(text).unwrap();
    assert_eq!(limits.throttle.get("sls").unwrap().percent(), 25.0);
    assert_eq!(encode(&limits).unwrap(), text.trim());
    assert_eq!(decode::<Limits>(&text.replace("25.0", "250")), Err(Unreadable::Damaged));
}

fn recalled_gim_limits(speed: f64, torque: f64) -> Vec<Limit> {
    let chosen = decode::<GimLimits>(GIM_LIMITS_V1).unwrap().of("gim", 2).unwrap();
    chosen
        .fitted_to(Ratings { speed, torque: Some(torque), current: None })
        .changes_from(actuator::Limits::default())
}

#[test]
fn gim_limits_of_version_1_open_whole_and_hold_for_their_driver_alone() {
    let limits: GimLimits = decode(GIM_LIMITS_V1).unwrap();
    assert_eq!(encode(&limits).unwrap(), GIM_LIMITS_V1.trim());
    assert_eq!([limits.of("gim", 1), limits.of("gim-demo", 2)], [None; 2]);
    assert_eq!(
        recalled_gim_limits(1000.0 / 3.0, 7.2),
        [Limit::Speed(150.0), Limit::Torque(0.5), Limit::Travel(12.5), Limit::GuardAll(true)]
    );
}

#[test]
fn another_model_of_gim_inherits_only_stricter_limits_and_none_above_its_ratings() {
    assert_eq!(recalled_gim_limits(500.0, 7.2), [Limit::Torque(0.5), Limit::GuardAll(true)]);
    assert_eq!(
        recalled_gim_limits(40.0, 0.25),
        [Limit::Speed(40.0), Limit::Torque(0.25), Limit::GuardAll(true)]
    );
}

#[test]
fn a_current_limit_opens_and_passes_only_to_the_same_model() {
    let text = r#"{"version":1,"data":{"drivers":{"odrive":{"1":{"speed":60.0,"torque":0.0,"current":12.5,"travel":3.0,"guard_all":false,"rated_speed":225.0,"rated_torque":null}}}}}"#;
    let chosen = decode::<GimLimits>(text).unwrap().of("odrive", 1).unwrap();
    let is_recalled = |speed| {
        let fitted = chosen.fitted_to(Ratings { speed, torque: None, current: Some(45.0) });
        fitted.changes_from(actuator::Limits::default()).contains(&Limit::Current(12.5))
    };
    assert_eq!([225.0, 1800.0].map(is_recalled), [true, false]);
}

#[test]
fn gear_ratios_of_version_1_open_whole() {
    let text = include_str!("../fixtures/stored-gear-ratios-v1.json");
    let ratios: GearRatios = decode(text).unwrap();
    let recalled = [ratios.of_driver("5A000001"), ratios.at("odrive", 2), ratios.at("gdz", 2)];
    assert_eq!(recalled.map(|it| it.map(GearRatio::get)), [Some(8.0), Some(9.67), None]);
    assert_eq!(encode(&ratios).unwrap(), text.trim());
}

#[test]
fn preferences_of_version_1_open_whole() {
    let preferences: Preferences =
        decode(include_str!("../fixtures/stored-preferences-v1.json")).unwrap();
    assert_eq!(preferences.language, Some(motorbench_text::Language::German));
}

#[test]
fn units_of_version_1_open_whole() {
    let text = include_str!("../fixtures/stored-units-v1.json");
    let ChosenUnits(units) = decode(text).unwrap();
    assert_eq!((units.angle, units.speed), (AngleUnit::Turns, SpeedUnit::RadiansPerSecond));
    assert_eq!(encode(&ChosenUnits(units)).unwrap(), text.trim());
}

#[test]
fn a_later_version_and_a_value_out_of_range_are_not_used() {
    assert_eq!(decode::<Railway>(r#"{"version":2,"data":0}"#), Err(Unreadable::Newer));
    let too_high = RAILWAY_V1.replace("12.0", "18.0");
    assert_eq!(decode::<Railway>(&too_high), Err(Unreadable::Damaged));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn whatever_opens_after_an_edit_survives_saving(at in 0..60usize, text in "[0-9a-z\"{}:,.-]{0,3}") {
        let mut edited = RAILWAY_V1.replace('ü', "u");
        edited.replace_range(3 * at..3 * at + 1, &text);
        if let Ok(railway) = decode::<Railway>(&edited) {
            prop_assert_eq!(decode(&encode(&railway).unwrap()), Ok(railway));
        }
    }
}
