//! Turns what happens on the ports into chunks.

use std::collections::BTreeMap;
use std::time::Duration;

use motorbench_link::run::{Channel, Demand};
use motorbench_link::{Address, Entry, Instant, JournalEntry, PortId, Supervisor};

use crate::format::{ChunkWriter, Kind, LARGEST_CHUNK, Record};
use crate::note::title;
use crate::{Note, PortNote};

/// The length of a chunk is also how far the charts lag.
const CHUNK_TIME: Duration = Duration::from_millis(200);
const KEYFRAME_INTERVAL: Duration = Duration::from_secs(1);
const REGISTERS_INTERVAL: Duration = Duration::from_secs(60);
/// Well above what 2,000,000 baud bring in one chunk's time. A flood beyond it is not kept.
const FLOOD_SIZE: usize = LARGEST_CHUNK / 4;

#[derive(Default)]
struct Port {
    note: PortNote,
    setpoints: Vec<(Address, Channel, f64)>,
}

#[derive(Default)]
pub(crate) struct Recorder {
    ports: BTreeMap<u32, Port>,
    chunk: Option<ChunkWriter>,
    keyframe_due: Instant,
    registers_due: Instant,
    has_changed: bool,
}

impl Recorder {
    /// What the supervisor does not know of a port.
    pub fn describe(&mut self, port: PortId, edit: impl FnOnce(&mut PortNote)) {
        edit(&mut self.ports.entry(port.0).or_default().note);
        // The next chunk then notes it.
        self.keyframe_due = Instant::ORIGIN;
    }

    /// A setting or a setpoint may be new.
    pub fn expect_change(&mut self) {
        self.has_changed = true;
    }

    /// Starts a chunk, unless one is open or there is no port.
    pub fn open(&mut self, now: Instant, wall_ms: f64, supervisor: &Supervisor) {
        if self.chunk.is_some() || supervisor.is_empty() {
            return;
        }
        let is_keyframe = self.keyframe_due <= now;
        self.chunk = Some(ChunkWriter::new(now, wall_ms as u64, is_keyframe));
        if is_keyframe {
            self.keyframe_due = now + KEYFRAME_INTERVAL;
        }
        self.note_ports(now, supervisor, is_keyframe);
        if is_keyframe && self.registers_due <= now {
            self.registers_due = now + REGISTERS_INTERVAL;
            self.note_registers(now, supervisor);
        }
    }

    /// Takes down the supervisor's events. Call it after each input. Returns a chunk that is
    /// complete.
    pub fn follow(
        &mut self,
        now: Instant,
        wall_ms: f64,
        supervisor: &mut Supervisor,
    ) -> Option<Vec<u8>> {
        let journal = supervisor.take_journal();
        let has_events = journal.iter().any(|(_, entry)| matches!(entry, JournalEntry::Event(_)));
        if std::mem::take(&mut self.has_changed) || has_events {
            self.note_ports(now, supervisor, false);
        }
        for (port, entry) in journal {
            let note = match entry {
                JournalEntry::Event(Entry { address, notice, .. }) => {
                    Note::Event { address, notice }
                }
                JournalEntry::RunSetpoint(Demand { address, channel, value, .. }) => {
                    // A ramp's values have more digits than anything that is sent.
                    let scale = 10_f64.powi(channel.reading().decimals() as i32 + 1);
                    let value = (value * scale).round() / scale;
                    Note::Setpoint { address, value, unit: channel.unit() }
                }
            };
            self.note(now, port, &note);
        }
        let sealed = self
            .chunk
            .take_if(|chunk| supervisor.is_empty() || now.since(chunk.start()) >= CHUNK_TIME);
        self.open(now, wall_ms, supervisor);
        sealed.map(ChunkWriter::seal)
    }

    /// Names the devices, for a list of recordings.
    pub fn title(&self) -> String {
        title(self.ports.values().map(|port| &port.note))
    }

    /// Ends the chunk early, because the page is going.
    pub fn flush(&mut self) -> Option<Vec<u8>> {
        self.chunk.take().map(ChunkWriter::seal)
    }

    pub fn deadline(&self) -> Option<Instant> {
        Some(self.chunk.as_ref()?.start() + CHUNK_TIME)
    }

    pub fn record(&mut self, at: Instant, port: PortId, kind: Kind, bytes: &[u8]) {
        let limit = if kind == Kind::Received { FLOOD_SIZE } else { LARGEST_CHUNK - FLOOD_SIZE };
        if let Some(chunk) = self.chunk.as_mut().filter(|chunk| chunk.size() + bytes.len() < limit)
        {
            chunk.push(Record { at, port, kind, bytes });
        }
    }

    fn note(&mut self, now: Instant, port: PortId, note: &Note) {
        self.record(now, port, Kind::Note, &serde_json::to_vec(note).unwrap_or_default());
    }

    fn note_registers(&mut self, now: Instant, supervisor: &Supervisor) {
        for snapshot in supervisor.snapshots() {
            for address in snapshot.controllers.iter().map(|state| state.address) {
                let values = snapshot.detail.registers(address);
                if !values.is_empty() {
                    self.note(now, snapshot.port, &Note::Registers { address, values });
                }
            }
        }
    }

    fn note_ports(&mut self, now: Instant, supervisor: &Supervisor, even_unchanged: bool) {
        for snapshot in supervisor.snapshots() {
            let id = snapshot.port;
            let mut setpoints = snapshot.detail.setpoints();
            // A run reports its own, at the right times.
            setpoints.retain(|(address, ..)| !snapshot.running.contains(address));
            let port = self.ports.entry(id.0).or_default();
            let before = port.note.clone();
            port.note.update(snapshot);
            let is_new = port.note != PortNote { health: port.note.health, ..before };
            let note = Some(port.note.clone()).filter(|_| even_unchanged || is_new);
            let earlier = std::mem::replace(&mut port.setpoints, setpoints.clone());
            if let Some(note) = note {
                self.note(now, id, &Note::Port(Box::new(note)));
            }
            for (address, channel, value) in
                setpoints.into_iter().filter(|it| !earlier.contains(it))
            {
                self.note(now, id, &Note::Setpoint { address, value, unit: channel.unit() });
            }
        }
    }
}
