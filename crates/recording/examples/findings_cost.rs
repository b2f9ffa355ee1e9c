//! Prints how many ms it takes to open a recording, and how many of those go to its findings.
//! `cargo xtask bench findings-cost` runs it.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use motorbench_recording::findings::Findings;
use motorbench_recording::{Recording, Span};

/// In seconds. So few moments stay in the processor's cache, as they do while a file is opened.
const STRETCH: f64 = 10.0;

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::fs::read(std::env::args().nth(1).ok_or("Name a recording")?)?;
    let began = Instant::now();
    let mut recording = Recording::open(file).map_err(|error| format!("{error:?}"))?;
    while recording.advance() {}
    let opening = began.elapsed();

    let (mut findings, mut finding) = (Findings::default(), Duration::ZERO);
    let Span { mut from, to } = recording.span.unwrap_or_default();
    while from < to {
        let mut moments = Vec::new();
        recording.replay(Span { from, to: from.shifted(STRETCH) }, &mut |it| moments.push(it));
        let began = Instant::now();
        moments.iter().for_each(|moment| findings.take(moment));
        finding += began.elapsed();
        from = from.shifted(STRETCH);
    }
    black_box(findings.list());
    println!("{} {}", opening.as_secs_f64() * 1000.0, finding.as_secs_f64() * 1000.0);
    Ok(())
}
