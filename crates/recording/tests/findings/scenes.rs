//! Seeded scenes, each with one cause or none. `cargo xtask scenes` plays many more.

use fastrand::Rng;
use motorbench_link::Family;
use motorbench_recording::findings::{Cause, Finding};
use motorbench_sim::Mishap;

use crate::bench::{Bench, model_of};

const RATES: [u16; 5] = [2, 5, 20, 50, 150];
const STAGED: [(Mishap, Cause); 12] = [
    (Mishap::WeakSupply, Cause::SupplySag),
    (Mishap::FlatBattery, Cause::FlatBattery),
    (Mishap::OneWaySupply, Cause::BrakingOvervoltage),
    (Mishap::Overvoltage, Cause::SupplyOvervoltage),
    (Mishap::Overheating, Cause::Overheating),
    (Mishap::BrokenSensor, Cause::BrokenSensor),
    (Mishap::LoosePhase, Cause::MotorWiring),
    (Mishap::ShortCircuit, Cause::ShortCircuit),
    (Mishap::SignalLoss, Cause::SignalLoss),
    (Mishap::NoisyLine, Cause::LineErrors),
    (Mishap::Restart, Cause::Restart),
    (Mishap::BrokenCable, Cause::ConnectionLost),
];

/// Rest, a drive with a change of speed, and rest again. The mishap begins in the first level.
fn play(family: Family, mishap: Option<Mishap>, seed: u64) -> Vec<Finding> {
    let mut random = Rng::with_seed(seed);
    let mut between = |min: f64, max: f64| min + (max - min) * random.f64();
    let mut bench = Bench::new(family, RATES[seed as usize % RATES.len()]);
    bench.device.vary(seed);
    bench.wait(between(2.0, 4.0));
    // While the page drives, the receiver's signal is not reported.
    if mishap != Some(Mishap::SignalLoss) {
        bench.arm();
    }
    bench.throttle(between(0.3, 0.7)).wait(between(2.0, 4.0));
    mishap.into_iter().for_each(|mishap| _ = bench.provoke(mishap, true));
    bench.wait(between(0.0, 2.0)).throttle(between(0.8, 1.0)).wait(between(4.0, 8.0));
    bench.throttle(0.0).wait(between(6.0, 12.0));
    if mishap == Some(Mishap::NoisyLine) {
        bench.wait(100.0 / f64::from(RATES[seed as usize % RATES.len()]));
    }
    bench.findings()
}

#[derive(Default)]
struct Score {
    scenes: u32,
    first: u32,
    as_rival: u32,
    missed: u32,
    false_alarms: u32,
}

fn score(mishap: Option<Mishap>, cause: Option<Cause>, seeds: u64) -> Score {
    let mut score = Score::default();
    for &family in Family::ALL {
        let model = model_of(family);
        for seed in (0..seeds).filter(|_| mishap.is_none_or(|it| model.mishaps().contains(&it))) {
            let findings = play(family, mishap, seed);
            let names_it =
                |each: &Finding| cause.is_some() && [Some(each.cause), each.rival].contains(&cause);
            let is_first = findings.first().map(|first| first.cause) == cause;
            let is_named = cause.is_none() || findings.iter().any(names_it);
            let has_false_alarm = !findings.iter().all(names_it);
            score.scenes += 1;
            score.first += u32::from(is_first);
            score.as_rival += u32::from(is_named && !is_first && cause.is_some());
            score.missed += u32::from(!is_named);
            score.false_alarms += u32::from(has_false_alarm);
            if !is_first || has_false_alarm {
                eprintln!("{family:?}, {mishap:?}, seed {seed}: {findings:?}");
            }
        }
    }
    score
}

#[test]
fn staged_causes_are_found_and_healthy_scenes_have_no_finding() {
    let seeds = std::env::var("MOTORBENCH_SCENES").map_or(5, |seeds| seeds.parse().unwrap());
    println!(
        "| Staged | Scenes | Named first | Named, but not first | Missed | With a false alarm |"
    );
    println!("|---|---|---|---|---|---|");
    let staged = STAGED.map(|(mishap, cause)| (Some(mishap), Some(cause)));
    let scores = staged.into_iter().chain([(None, None)]).map(|(mishap, cause)| {
        let score = score(mishap, cause, seeds);
        let Score { scenes, first, as_rival, missed, false_alarms } = score;
        let name = cause.map_or("nothing", Cause::name);
        println!("| {name} | {scenes} | {first} | {as_rival} | {missed} | {false_alarms} |");
        (cause, score)
    });
    for (cause, score) in scores.collect::<Vec<_>>() {
        assert!(score.first * 10 >= score.scenes * 9, "{cause:?}");
        assert!(score.false_alarms * 10 <= score.scenes * u32::from(cause.is_some()), "{cause:?}");
    }
}
