use motorbench::page::model::documents::{
    CsvFormat, Preferences, Railway, TestRuns, decode, encode,
};
use motorbench::page::model::frame::DriverKey;
use motorbench::page::model::unfinished::{
    EditedBackup, GimEdits, RunSource, Spc2200Values, TaughtRun, Unfinished, UnfinishedRun, Work,
};
use motorbench_backup::Backup;
use motorbench_link::Family;
use motorbench_link::run::{Channel, Point};
use motorbench_link::spc2200::Setting;
use motorbench_runs::Draft;

fn only<T: Work>(text: &str) -> T {
    let mut unfinished: Unfinished<T> = decode(text).unwrap();
    assert_eq!(encode(&unfinished).unwrap(), text.trim());
    unfinished.items.remove(0).1
}

#[test]
fn unfinished_work_of_version_1_opens_whole() {
    let run: UnfinishedRun = only(include_str!("../fixtures/stored-unfinished-runs-v1.json"));
    assert_eq!((run.name.as_str(), run.skip), ("Propeller 12×6", 0.5));
    assert_eq!(run.draft().points()[2], Point { seconds: 1.5, value: 9999.0 });

    let edits: GimEdits = only(include_str!("../fixtures/stored-unfinished-gim-edits-v1.json"));
    let [setting] = edits.settings()[..] else { panic!() };
    assert_eq!((edits.id, setting.item().name(), setting.value()), (5, "pole_pairs", 21.0));

    let backup: EditedBackup =
        only(include_str!("../fixtures/stored-unfinished-gim-backups-v1.json"));
    assert_ne!(Backup::parse(&backup.original).unwrap(), Backup::parse(&backup.edited).unwrap());

    let taught: TaughtRun = only(include_str!("../fixtures/stored-unfinished-taught-runs-v1.json"));
    assert_eq!(taught.names(), ["hip", "knee"]);
    assert_eq!(taught.joints()[0].draft.points()[1], Point { seconds: 0.08, value: 0.25 });
    assert_eq!(taught.frames[0].driver, DriverKey::new(false, Family::Gim, 2));

    let spc: Spc2200Values = only(include_str!("../fixtures/stored-unfinished-spc2200-v1.json"));
    assert_eq!((spc.address, spc.values.0.get(Setting::DRIVE[0])), (15, 12.0));
}

#[test]
fn a_run_from_a_template_gives_way_to_the_next_but_edits_never_do() {
    let run = |name: &str, source| {
        let draft = Draft::new(Channel::Speed, vec![Point { seconds: 0.0, value: 1.0 }]);
        Some(UnfinishedRun::new(name.into(), &draft, 1.0, source))
    };
    let mut shelf = Unfinished::default();
    let is_in_use = |id: &str| id == "in use";
    shelf.set("edited", run("A", RunSource::Edits), is_in_use);
    shelf.set("in use", run("B", RunSource::Template), is_in_use);
    shelf.set("left", run("C", RunSource::Template), is_in_use);
    shelf.set("new", run("D", RunSource::Template), is_in_use);
    shelf.set("twin", run("A", RunSource::Replay), is_in_use);
    shelf.set("twin", None, is_in_use);
    assert_eq!(Vec::from_iter(shelf.items.iter().map(|(id, _)| id)), ["edited", "in use"]);
}

#[test]
fn the_optional_fields_of_version_1_open() {
    let runs = r#"{"version":1,"data":{"files":{"A":""},"skips":{"A":2.5}}}"#;
    assert_eq!(decode::<TestRuns>(runs).unwrap().skips["A"], 2.5);
    let preferences = r#"{"version":1,"data":{"language":null,"csv":"german-excel"}}"#;
    assert_eq!(decode::<Preferences>(preferences).unwrap().csv, Some(CsvFormat::GermanExcel));
    let edits = r#"{"version":1,"data":{"items":[["1",{"is_demo":false,"id":5,"is_gdz":true,"values":{"max_voltage":40.5}}]]}}"#;
    assert_eq!(only::<GimEdits>(edits).settings()[0].value(), 40.5);
    let railway =
        r#"{"version":1,"data":{"names":{"0":"Real"},"demo_names":{"0":"Toy"},"presets":{}}}"#;
    let railway: Railway = decode(railway).unwrap();
    assert_eq!([false, true].map(|is_demo| &railway.names(is_demo)[&0]), ["Real", "Toy"]);
}
