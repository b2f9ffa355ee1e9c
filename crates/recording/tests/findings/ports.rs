//! Which ports count as connected at a moment of a recording.

use std::collections::BTreeSet;

use motorbench_link::{Family, Instant, Intent, PortId};
use motorbench_recording::{Moment, Note, Recording, Span};

use crate::bench::{Bench, PORT};

fn connected(recording: &Recording, seconds: f64) -> Vec<u32> {
    let at = Instant::ORIGIN.shifted(seconds);
    let mut ports = BTreeSet::new();
    recording.replay(Span { from: Instant::ORIGIN, to: at }, &mut |moment| {
        if let Moment::Note(noted_at, port, Note::Port(_)) = moment
            && recording.note_holds(noted_at, at)
        {
            ports.insert(port.0);
        }
    });
    ports.into_iter().collect()
}

#[test]
fn a_port_is_connected_until_a_keyframe_lacks_it_or_the_recording_breaks_off() {
    let mut bench = Bench::new(Family::Sls, 50);
    bench.wait(2.5).intend(Intent::Disconnect(PORT)).wait(0.2).open(PortId(1)).wait(2.0);
    for hundredths in 0..250 {
        assert_eq!(connected(&bench.recording, f64::from(hundredths) / 100.0), [0]);
    }
    assert_eq!(connected(&bench.recording, 3.5), [1]);
    assert!(connected(&bench.recording, 8.0).is_empty());
}
