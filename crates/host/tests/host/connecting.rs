use std::path::PathBuf;

use motorbench_host::link::Profile;
use motorbench_host::{Connection, ErrorKind, Event, Family, Options, Reading};
use motorbench_recording::Recording;
use motorbench_sim::{Mishap, Model};

use crate::bench::{Bench, eventually, millis};

fn scratch(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = std::fs::remove_file(&path);
    path
}

#[test]
fn each_family_is_detected() {
    for (model, family, address) in [
        (Model::Sls, Family::Sls, None),
        (Model::Slr, Family::Slr, None),
        (Model::Spc2200, Family::Spc2200, Some(0)),
        (Model::GimRs485, Family::Gim, Some(1)),
    ] {
        let bench = Bench::new(model);
        let connection = Connection::detect(&bench.path).unwrap();
        assert_eq!((connection.family(), connection.address()), (family, address));
        assert!((15.0..40.0).contains(&connection.read(Reading::Temperature).unwrap()));
    }
}

#[test]
fn a_reading_without_a_value_says_why_and_a_stale_one_is_never_given() {
    let bench = Bench::new(Model::Sls);
    let connection = bench.open("device=sls");
    let error = connection.read(Reading::Voltage).unwrap_err();
    assert_eq!(error.to_string(), "Link voltage has no value: choose the voltage class.");

    assert_eq!(connection.read(Reading::Speed), Ok(0.0));
    bench.provoke(Mishap::BrokenCable);
    eventually(|| connection.problem().is_some());
    assert_eq!(connection.read(Reading::Speed).unwrap_err().kind(), ErrorKind::NoDevice);
}

#[test]
fn options_that_cannot_be_used_are_refused_with_a_remedy() {
    for (query, remedy) in [
        ("voltage=43", "Use one of: 24, 42, 60."),
        ("device=gim&id=0", "Out of range: use 1 to"),
        ("demo=1", "Use one of: device, via"),
        ("idel=1000", "Use one of: device, via"),
    ] {
        let error = query.parse::<Options>().unwrap_err();
        assert!(error.to_string().contains(remedy), "{error}");
    }
    let (mut hasty, mut misaddressed) = (Options::default(), Options::default());
    hasty.watchdog = millis(99);
    misaddressed.profile = Profile::new(Family::Spc2200);
    misaddressed.profile.id = Some(16);
    for options in [hasty, misaddressed] {
        assert_eq!(Connection::demo(options).err().unwrap().kind(), ErrorKind::Input);
    }
}

#[test]
fn a_recording_has_every_sample_and_replaces_no_file() {
    let mut options = Options::default();
    options.recording = Some(scratch("watched.mbrec"));
    let connection = Connection::demo(options.clone()).unwrap();
    let events = std::iter::from_fn(|| connection.next_event(millis(5000)));
    let samples = events.filter_map(|event| match event {
        Event::Sample(sample, _) => Some(sample.at),
        _ => None,
    });
    let last = samples.take(15).last();
    connection.close().unwrap();

    let file = std::fs::read(options.recording.as_ref().unwrap()).unwrap();
    let mut recording = Recording::open(file.clone()).unwrap();
    while recording.advance() {}
    assert!(last.is_some() && recording.last_reading_at >= last && recording.gaps.is_empty());

    assert!(
        Connection::demo(options.clone()).err().unwrap().to_string().contains("exists already")
    );
    assert_eq!(std::fs::read(options.recording.unwrap()).unwrap(), file);
}

#[test]
fn a_silent_port_leaves_no_recording_in_the_way() {
    let bench = Bench::new(Model::GimRs485);
    bench.provoke(Mishap::BrokenCable);
    let mut options: Options = "device=gim".parse().unwrap();
    options.recording = Some(scratch("silent.mbrec"));
    let error = Connection::open(&bench.path, options.clone()).err().unwrap();
    assert!(error.to_string().starts_with("Nothing comes back."), "{error}");
    assert!(!options.recording.unwrap().exists());
}
