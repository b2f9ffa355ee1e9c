//! Reading and writing a driver's settings. Every write is sent once, and read back.
//!
//! RS485 has them in blocks, which are written whole. So each is read just before it is changed.

use std::collections::{BTreeMap, VecDeque};

use motorbench_protocol::gdz::{Block, Item, Record, Reply, Request, Setting, Slope};

use crate::families::geared::{Gain, Notice, Order};
use crate::{Address, Content, WriteOutcome, WriteState};

const READ_ATTEMPTS: u8 = 3;
/// An address counts as free once this many probes have gone unanswered.
const VACANCY_PROBES: usize = 3;

/// The settings from which the position follows.
pub(crate) const RECKONING: [Item; 3] =
    [Item::EncoderType, Item::EncoderReversed, Item::SecondEncoder];

pub(super) fn item_of(gain: Gain) -> Item {
    Item::GAINS[gain as usize]
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Read(Request),
    /// Writes the waiting settings of this block.
    Write(Block),
    SetGain(Gain, Setting),
    CheckGain(Gain, Setting),
    Order(Order),
    Zero,
    /// Probes an address that the next write would use.
    CheckVacancy(Address),
}

#[derive(Default)]
pub(super) struct Registers {
    is_on_can: bool,
    pub contents: BTreeMap<Item, Content>,
    pub writes: Vec<(Setting, WriteState)>,
    /// For the user, in the order in which they arose.
    pub notices: Vec<Notice>,
    /// As the driver had them before we set a top speed.
    records: BTreeMap<Block, Record>,
    /// The top speed that we have set on RS485. No backup and no write may take it for the driver's own.
    pub borrowed_top_speed: Option<Slope>,
    tasks: VecDeque<Task>,
    in_flight: Option<Task>,
    failed_reads: u8,
    is_batch_open: bool,
}

impl Registers {
    pub fn new(is_on_can: bool) -> Self {
        Self { is_on_can, ..Self::default() }
    }

    pub fn is_busy(&self) -> bool {
        !self.tasks.is_empty() || self.in_flight.is_some()
    }

    pub fn is_writing(&self) -> bool {
        let mut tasks = self.tasks.iter().chain(&self.in_flight);
        self.is_batch_open || tasks.any(|task| matches!(task, Task::Order(_) | Task::Zero))
    }

    pub fn value(&self, item: Item) -> Option<f64> {
        self.contents.get(&item)?.value()
    }

    /// The request that reads this item.
    fn read_of(&self, item: Item) -> Option<Request> {
        match item.block() {
            block @ Block::Motor => Some(Request::Read(block)),
            block if !self.is_on_can => Some(Request::Read(block)),
            _ => (Item::GAINS.contains(&item) || item == Item::Address)
                .then_some(Request::ReadItem(item)),
        }
    }

    fn read_back(&self, item: Item) -> Option<Task> {
        self.read_of(item).map(Task::Read)
    }

    pub fn reload(&mut self) {
        for &item in Item::ALL {
            if self.is_on_can {
                self.contents.entry(item).or_insert(Content::NeedsRs485(None));
            }
            let read = self.read_back(item).filter(|read| !self.tasks.contains(read));
            self.tasks.extend(read);
        }
    }

    /// `new_address` is probed first.
    pub fn write(&mut self, mut settings: Vec<Setting>, new_address: Option<Address>) {
        settings.sort_by_key(|setting| setting.item());
        self.tasks.extend(new_address.map(Task::CheckVacancy).iter().cycle().take(VACANCY_PROBES));
        for block in Block::ALL {
            if let Some(first) = settings.iter().find(|setting| setting.item().block() == block) {
                let read = self.read_back(first.item());
                self.tasks.extend([read, Some(Task::Write(block)), read].into_iter().flatten());
            }
        }
        self.writes = settings.into_iter().map(|setting| (setting, WriteState::Waiting)).collect();
        self.is_batch_open = true;
        self.settle_batch();
    }

    pub fn set_gain(&mut self, gain: Gain, setting: Setting) {
        let read = self.read_back(setting.item());
        let steps =
            [Some(Task::SetGain(gain, setting)), read, Some(Task::CheckGain(gain, setting))];
        self.tasks.extend(steps.into_iter().flatten());
    }

    pub fn order(&mut self, order: Order) {
        self.tasks.push_back(Task::Order(order));
    }

    /// The position shows what has become of it.
    pub fn write_zero(&mut self) {
        self.tasks.push_back(Task::Zero);
    }

    /// The control loops as they are to be in force, with this top speed in place of the driver's own.
    pub fn loops(&self, top_speed: Option<Slope>) -> Option<Record> {
        let own = *self.records.get(&Block::Loops)?;
        let Some(top_speed) = top_speed else { return Some(own) };
        let [_, highest] = Item::TopSpeed.limits();
        let rpm = (f64::from(top_speed.get()) / 100.0).min(highest);
        Some(own.with(Setting::new(Item::TopSpeed, rpm).ok()?))
    }

    /// Drops every change that has not been sent. Reads go on.
    pub fn cancel_changes(&mut self) {
        for task in &self.tasks {
            if let Task::Order(order) = task {
                self.notices.push(Notice::Ordered(*order, WriteOutcome::NotSent));
            }
        }
        self.tasks.retain(|task| matches!(task, Task::Read(_)));
        let waiting = self.writes.iter_mut().filter(|(_, state)| *state == WriteState::Waiting);
        waiting.for_each(|(_, state)| *state = WriteState::NotSent);
        self.settle_batch();
    }

    /// The driver is out of reach. What was sent stays unverified until it is back.
    pub fn abandon(&mut self) {
        self.cancel_changes();
        self.tasks.clear();
        self.in_flight = None;
        self.failed_reads = 0;
        self.close_batch();
    }

    /// The request, and the address that it goes to if that is not the driver's own.
    pub fn take_request(&mut self) -> Option<(Option<Address>, Request)> {
        while let Some(task) = self.tasks.pop_front() {
            let request = match task {
                Task::Read(request) => Some(request),
                Task::CheckVacancy(_) => Some(Request::Version),
                Task::Write(block) => self.begin_write(block),
                Task::SetGain(_, setting) if self.is_on_can => Some(Request::SetItem(setting)),
                Task::SetGain(_, setting) => {
                    self.loops(self.borrowed_top_speed).map(|it| Request::Apply(it.with(setting)))
                }
                Task::CheckGain(gain, wanted) => {
                    let differs = self.value(wanted.item()) != Some(wanted.value());
                    self.notices.extend(differs.then_some(Notice::GainDiffers(gain)));
                    None
                }
                Task::Order(Order::SaveGains) => self.loops(None).map(Request::Store),
                Task::Order(Order::Reset) => Some(Request::Reset),
                Task::Order(Order::ClearFaults) => Some(Request::ClearFaults),
                Task::Order(_) => None,
                Task::Zero => Some(Request::ZeroHere),
            };
            if let Some(request) = request {
                self.in_flight = Some(task);
                return Some((
                    if let Task::CheckVacancy(at) = task { Some(at) } else { None },
                    request,
                ));
            }
        }
        None
    }

    fn begin_write(&mut self, block: Block) -> Option<Request> {
        let mut own = self.writes.iter_mut().filter(|(setting, _)| setting.item().block() == block);
        let mut send = |(setting, state): &mut (Setting, WriteState)| {
            *state = WriteState::Sent;
            *setting
        };
        match self.is_on_can {
            true => own.next().map(&mut send).map(Request::SetItem),
            false => {
                let record = *self.records.get(&block)?;
                Some(Request::Store(own.map(send).fold(record, Record::with)))
            }
        }
    }

    /// `None` if no reply has come.
    pub fn take_reply(&mut self, reply: Option<Reply>) {
        let Some(task) = self.in_flight.take() else { return };
        match (task, reply) {
            (Task::Read(_), Some(reply)) => self.store(reply),
            (Task::Read(request), None) => self.retry(request),
            (Task::CheckVacancy(address), Some(_)) => {
                self.cancel_changes();
                self.notices.push(Notice::IdTaken(address));
            }
            (Task::Order(order), _) => {
                let outcome =
                    if reply.is_some() { WriteOutcome::Done } else { WriteOutcome::Unknown };
                self.notices.push(Notice::Ordered(order, outcome));
                if order != Order::ClearFaults {
                    self.reload();
                }
            }
            _ => {}
        }
        self.settle_batch();
    }

    fn retry(&mut self, request: Request) {
        self.failed_reads += 1;
        if self.failed_reads < READ_ATTEMPTS {
            return self.tasks.push_front(Task::Read(request));
        }
        self.failed_reads = 0;
        if let Request::Read(block) = request {
            self.records.remove(&block);
        }
        // Older firmware has no request for some items on CAN.
        let lack = if self.is_on_can { Content::NeedsRs485(None) } else { Content::Unreadable };
        for &item in Item::ALL {
            if self.read_of(item) == Some(request) {
                self.contents.insert(item, lack);
            }
        }
        if self.is_batch_open {
            self.cancel_changes();
            self.close_batch();
        }
    }

    fn store(&mut self, mut reply: Reply) {
        self.failed_reads = 0;
        if let Reply::Record(record) = &mut reply {
            if let Some(own) = self.loops(None).filter(|_| self.borrowed_top_speed.is_some()) {
                *record = record.with_item_of(own, Item::TopSpeed);
            }
            self.records.insert(record.block(), *record);
        }
        for (item, value) in reply.values() {
            let content = match value {
                _ if self.is_on_can && item != Item::Address => Content::NeedsRs485(value),
                Some(value) => Content::Value(value),
                None => Content::NotANumber,
            };
            self.contents.insert(item, content);
        }
        self.verify(reply);
    }

    /// After a write that went astray, nothing more is written.
    fn verify(&mut self, reply: Reply) {
        let mut has_failed = false;
        for (setting, state) in self.writes.iter_mut().filter(|it| it.1 == WriteState::Sent) {
            if let Some((_, read)) = reply.values().find(|(item, _)| *item == setting.item()) {
                let is_right = read == Some(setting.value());
                let wrong = WriteState::Differs(read.unwrap_or_default());
                *state = if is_right { WriteState::Verified } else { wrong };
                has_failed |= !is_right;
            }
        }
        if has_failed {
            self.cancel_changes();
        }
    }

    fn settle_batch(&mut self) {
        let is_open = |it: &(_, WriteState)| matches!(it.1, WriteState::Waiting | WriteState::Sent);
        if !self.writes.iter().any(is_open) {
            self.close_batch();
        }
    }

    fn close_batch(&mut self) {
        if std::mem::take(&mut self.is_batch_open) {
            let verified = self.writes.iter().filter(|it| it.1 == WriteState::Verified).count();
            self.notices.push(Notice::WritesDone { verified, total: self.writes.len() });
        }
    }
}
