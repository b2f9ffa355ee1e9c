//! A sharer and its viewers, with a relay in between that the tests control.

use std::collections::VecDeque;
use std::time::Duration;

use motorbench_link::{Instant, PortId};
use motorbench_live::envelope::{Header, PeerId};
use motorbench_live::{MOST_VIEWERS, Reception, Sharer, Viewer};
use motorbench_recording::format::{ChunkWriter, GAP_MARK, HEADER, Kind, LARGEST_CHUNK, Record};
use motorbench_recording::{Recording, Span};
use proptest::prelude::*;

const TICK: Duration = Duration::from_millis(50);

type Sealed = (Header, Vec<u8>);

struct Guest {
    viewer: Viewer,
    header: Header,
    file: Vec<u8>,
}

struct Call {
    now: Duration,
    sharer: Sharer,
    header: Header,
    /// When the customer's page was loaded.
    loaded_at: Duration,
    file: Vec<u8>,
    chunk_size: usize,
    is_recording: bool,
    guests: Vec<Guest>,
    is_up: bool,
    is_page_busy: bool,
    delay: Duration,
    on_the_way: VecDeque<(Duration, Sealed)>,
    from_sharer: Vec<Sealed>,
    from_viewers: Vec<Sealed>,
}

fn first_header(id: u8) -> Header {
    Header { sender: PeerId([id; 16]), counter: 0 }
}

fn seal(header: &mut Header, message: Vec<u8>) -> Sealed {
    header.counter += 1;
    (*header, message)
}

impl Call {
    fn new() -> Self {
        let header = first_header(255);
        Self {
            now: Duration::ZERO,
            sharer: Sharer::new(header.sender),
            header,
            loaded_at: Duration::ZERO,
            file: Vec::new(),
            chunk_size: 900,
            is_recording: true,
            guests: Vec::new(),
            is_up: true,
            is_page_busy: false,
            delay: Duration::ZERO,
            on_the_way: VecDeque::new(),
            from_sharer: Vec::new(),
            from_viewers: Vec::new(),
        }
    }

    fn join(&mut self) -> &mut Self {
        let header = first_header(self.guests.len() as u8);
        self.guests.push(Guest { viewer: Viewer::new(header.sender), header, file: Vec::new() });
        self
    }

    fn share_afresh(&mut self, id: u8) {
        self.header = first_header(id);
        self.sharer = Sharer::new(self.header.sender);
    }

    fn record(&mut self) {
        let clock = self.now - self.loaded_at;
        let at = Instant::ORIGIN + clock;
        let mut chunk =
            ChunkWriter::new(at, self.now.as_millis() as u64, clock.subsec_millis() == 0);
        let bytes = &vec![7; self.chunk_size];
        chunk.push(Record { at, port: PortId(0), kind: Kind::Sent, bytes });
        let chunk = chunk.seal();
        self.file.extend(&chunk);
        self.sharer.handle_chunk(chunk);
    }

    fn wait(&mut self, seconds: u64) -> &mut Self {
        for _ in 0..seconds * 20 {
            if self.is_recording && self.now.subsec_millis().is_multiple_of(200) {
                self.record();
            }
            if self.is_up {
                self.exchange();
            }
            self.now += TICK;
        }
        self
    }

    fn exchange(&mut self) {
        for guest in &mut self.guests {
            if let Some(hello) = guest.viewer.poll_message(self.now) {
                let (header, hello) = seal(&mut guest.header, hello);
                self.sharer.handle_message(self.now, header, &hello);
                self.from_viewers.push((header, hello));
            }
        }
        while let Some(news) = self.sharer.poll_message(self.now) {
            let sealed = seal(&mut self.header, news);
            self.on_the_way.push_back((self.now + self.delay, sealed.clone()));
            self.from_sharer.push(sealed);
        }
        while self.on_the_way.front().is_some_and(|(due, _)| *due <= self.now) {
            let (_, sealed) = self.on_the_way.pop_front().unwrap();
            self.deliver(&sealed);
        }
    }

    fn deliver(&mut self, (header, news): &Sealed) {
        for guest in &mut self.guests {
            guest.viewer.handle_message(self.now, *header, news);
            if !self.is_page_busy {
                guest.file.extend(guest.viewer.take_arrived());
            }
        }
    }

    fn reception(&self) -> Reception {
        self.guests.last().unwrap().viewer.reception(self.now)
    }

    fn seen(&self) -> Recording {
        let mut recording = Recording::open(HEADER.into()).unwrap();
        recording.append(&self.guests.last().unwrap().file);
        recording
    }

    fn seconds_seen(&self) -> u64 {
        self.seen().span.unwrap().length().as_secs()
    }
}

#[test]
fn nothing_is_sent_until_somebody_watches_and_then_every_byte_arrives() {
    let mut call = Call::new();
    assert!(call.wait(20).from_sharer.is_empty());
    call.join().wait(5).join().wait(5);
    assert!(call.guests.iter().all(|guest| guest.file == call.file));
    assert_eq!((call.reception(), call.sharer.viewers(call.now)), (Reception::Live, 2));
    call.guests.pop();
    call.wait(6);
    assert_eq!(call.sharer.viewers(call.now), 1);
}

#[test]
fn a_late_viewer_gets_ten_minutes_or_16_mib() {
    let mut call = Call::new();
    call.wait(1000).join().wait(1);
    assert!(matches!(call.reception(), Reception::CatchingUp { percent: 20..=80 }));
    assert_eq!((call.wait(4).reception(), call.seconds_seen()), (Reception::Live, 604));
    assert!(call.file.ends_with(call.guests[0].file.strip_prefix(GAP_MARK).unwrap()));

    let mut call = Call { chunk_size: 20_000, ..Call::new() };
    call.wait(400).join().wait(30);
    assert_eq!(call.reception(), Reception::Live);
    assert!((16 << 20..20 << 20).contains(&call.guests[0].file.len()));
}

#[test]
fn late_viewers_also_get_the_stretches_that_show_earlier_findings() {
    let at = |seconds| Instant::ORIGIN + Duration::from_secs(seconds);
    let stretch = |from, to| Span { from: at(from), to: at(to) };
    let mut call = Call::new();
    call.sharer.keep_stretches(vec![stretch(20, 60), stretch(100, 110), stretch(200, 290)]);
    call.wait(1000).sharer.keep_stretches(vec![stretch(20, 60), stretch(200, 290)]);
    // The second viewer must not skip what the first has already.
    call.join().wait(1).join().wait(9);
    assert_eq!(call.reception(), Reception::Live);
    while !call.guests.is_empty() {
        let covered = call.seen().covered();
        let starts: Vec<_> = covered.iter().map(|span| span.from).collect();
        assert_eq!((starts.len(), &covered[..2]), (3, &[stretch(20, 60), stretch(200, 290)][..]));
        assert!(starts[2] < at(410) && call.seen().gaps[0].after.is_none());
        call.guests.pop();
    }
}

#[test]
fn a_viewer_knows_that_sharing_left_out_the_start() {
    let mut call = Call::new();
    call.sharer.handle_gap();
    let [gap] = call.wait(3).join().wait(3).seen().gaps[..] else { panic!() };
    assert_eq!((gap.after, gap.before), (None, Some(Instant::ORIGIN)));
}

#[test]
fn a_short_outage_is_filled_and_a_long_one_is_a_gap() {
    let mut call = Call::new();
    call.join().wait(5).is_up = false;
    assert_eq!(call.wait(60).reception(), Reception::Silent);
    call.is_up = true;
    assert_eq!(call.wait(4).reception(), Reception::Live);
    assert_eq!(call.guests[0].file, call.file);

    call.is_up = false;
    call.wait(700).is_up = true;
    let [gap] = call.wait(9).seen().gaps[..] else { panic!("{:?}", call.seen().gaps) };
    assert_eq!((gap.bytes, gap.before.unwrap().since(gap.after.unwrap()).as_secs()), (0, 100));
}

#[test]
fn a_busy_page_lets_only_a_little_pile_up_and_then_catches_up() {
    let mut call = Call { chunk_size: 20_000, ..Call::new() };
    call.join().wait(3).is_page_busy = true;
    let sent = call.wait(30).from_sharer.len();
    // A viewer that is far behind is sent only answers and repeats, and not the newest chunks.
    let bytes: usize = call.wait(40).from_sharer[sent..].iter().map(|(_, it)| it.len()).sum();
    assert!(bytes < 21 * (64 << 10), "{bytes} of the 4 MB that were recorded");
    let guest = &mut call.guests[0];
    let piled_up = guest.viewer.take_arrived();
    assert!((2 << 20..3 << 20).contains(&piled_up.len()));
    guest.file.extend(piled_up);
    call.is_page_busy = false;
    assert_eq!(call.wait(20).reception(), Reception::Live);
    assert!(call.guests[0].file == call.file);
}

#[test]
fn a_viewers_recording_stays_bounded_without_keyframes() {
    let mut recording = Recording::live();
    let bytes = &vec![7; 60_000];
    for second in 0..700 {
        let at = Instant::ORIGIN + Duration::from_secs(second);
        let mut chunk = ChunkWriter::new(at, 0, false);
        chunk.push(Record { at, port: PortId(0), kind: Kind::Sent, bytes });
        recording.append(&chunk.seal());
    }
    assert!(recording.is_trimmed() && recording.file().len() <= 32 << 20);
}

#[test]
fn the_viewer_knows_why_it_is_not_live() {
    let mut call = Call::new();
    assert_eq!(call.join().reception(), Reception::Waiting);
    call.wait(3).is_recording = false;
    assert_eq!(call.wait(3).reception(), Reception::NoData);
    call.is_recording = true;
    call.delay = Duration::from_secs(5);
    assert_eq!(call.wait(20).reception(), Reception::Late { seconds: 5 });
    call.delay = Duration::ZERO;
    assert_eq!(call.wait(8).reception(), Reception::Live);
    call.sharer.end();
    let sent = call.from_sharer.len();
    let seen = call.guests[0].file.len();
    assert_eq!(call.wait(9).reception(), Reception::Ended);
    assert_eq!((call.from_sharer.len(), call.guests[0].file.len()), (sent + 1, seen));
}

#[test]
fn one_viewer_too_many_is_told_so() {
    let mut call = Call::new();
    (0..=MOST_VIEWERS).for_each(|_| _ = call.join().wait(1));
    assert_eq!((call.sharer.viewers(call.now), call.reception()), (MOST_VIEWERS, Reception::Full));
}

#[test]
fn replays_change_nothing_at_either_end() {
    let mut call = Call::new();
    call.join().wait(5).is_up = false;
    let news = call.from_sharer.clone();
    let hellos = call.from_viewers.clone();
    let file = call.file.clone();
    call.wait(10).join();
    call.guests[1].viewer.poll_message(call.now);
    news.iter().for_each(|sealed| call.deliver(sealed));
    assert_eq!(call.guests[0].viewer.rejected() as usize, news.len());
    assert_eq!(call.guests[0].viewer.reception(call.now), Reception::Silent);
    assert_eq!((&call.guests[0].file, call.guests[1].file.len()), (&file, 0));
    assert_eq!(call.reception(), Reception::Waiting);

    for is_another_sharer in [false, false, true] {
        if is_another_sharer {
            call.share_afresh(254);
        }
        hellos
            .iter()
            .for_each(|(header, hello)| call.sharer.handle_message(call.now, *header, hello));
        assert_eq!(call.sharer.viewers(call.now), 0);
        call.wait(20);
    }
}

#[test]
fn a_reload_continues_the_viewers_recording_after_a_gap() {
    let mut call = Call::new();
    call.join().wait(10).is_recording = false;
    call.wait(20).share_afresh(254);
    call.is_recording = true;
    call.loaded_at = call.now;
    assert_eq!((call.wait(10).reception(), call.seconds_seen()), (Reception::Live, 39));
    assert_eq!(call.seen().gaps.len(), 1);
}

#[test]
fn sharing_the_same_recording_again_repeats_nothing() {
    let mut call = Call::new();
    call.join().wait(10).share_afresh(254);
    let mut earlier = Recording::live();
    earlier.append(&call.file);
    earlier.pieces().for_each(|piece| call.sharer.handle_chunk(piece.bytes().into()));
    call.wait(10);
    assert_eq!(call.guests[0].file, call.file);
}

#[test]
fn the_largest_chunk_travels_in_parts_that_fit_4096_bytes() {
    let mut call = Call::new();
    call.join().wait(2).chunk_size = LARGEST_CHUNK - 100;
    call.now += TICK;
    call.record();
    call.chunk_size = 900;
    call.wait(2);
    assert!(call.guests[0].file == call.file);
    // The WebSocket's and MQTT's headers, the topic, the envelope's header and the tag.
    let around = 4 + 3 + (2 + 50) + 24 + 16;
    assert!(call.from_sharer.iter().all(|(_, message)| around + message.len() <= 4096));
}

#[test]
fn a_lost_part_is_made_up_for() {
    for lost in 0..3 {
        let mut call = Call { chunk_size: 10_000, ..Call::new() };
        call.join().wait(2).now += TICK;
        call.record();
        for place in 0..3 {
            let part = seal(&mut call.header, call.sharer.poll_message(call.now).unwrap());
            if place != lost {
                call.deliver(&part);
            }
        }
        assert!(call.guests[0].file.len() < call.file.len());
        call.wait(2);
        assert!(call.guests[0].file == call.file);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    /// Whoever has the link can seal anything.
    #[test]
    fn damaged_messages_give_only_intact_chunks(
        chunk_size in prop_oneof![Just(10), Just(5000)],
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..40_usize, any::<u8>()), 1..20),
    ) {
        let mut call = Call { chunk_size, ..Call::new() };
        call.join().wait(3);
        for (which, place, byte) in edits {
            let damage = |(_, message): &Sealed| {
                let mut message = message.clone();
                let place = place % message.len();
                message[place] = byte;
                message
            };
            let news = seal(&mut call.header, damage(which.get(&call.from_sharer)));
            call.deliver(&news);
            let (header, hello) = seal(&mut call.guests[0].header, damage(which.get(&call.from_viewers)));
            call.sharer.handle_message(call.now, header, &hello);
            call.wait(1).reception();
        }
        prop_assert!(call.seen().gaps.iter().all(|gap| gap.bytes == 0));
    }
}
