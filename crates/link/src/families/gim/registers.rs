//! Reading and writing a driver's configuration and gains.
//!
//! RS485 has no checksum on the payload. So a value counts once two reads agree, and every write is
//! sent once and read back.

use std::collections::{BTreeMap, VecDeque};

use motorbench_protocol::gim::{Answer, Request};
use serde::{Deserialize, Serialize};

use super::matcher::Reply;
use super::{Gain, Item, Notice, Order, Setting};
use crate::actuator::Ratings;
use crate::{Address, Content, WriteOutcome, WriteState};

const READ_ATTEMPTS: u8 = 10;
/// An ID counts as free once this many probes in a row have gone unanswered.
const VACANCY_PROBES: usize = 3;
/// Each of these items can cut the link, the later ones more thoroughly.
const WRITTEN_LAST: [Item; 4] = [Item::HostId, Item::CanId, Item::CanBitrate, Item::CanProtocol];

/// What the limits and the zero rest on. With these read first, Arm need not wait for the rest.
const READ_FIRST: [Item; 5] =
    [Item::MaxSpeed, Item::RatedCurrent, Item::TorqueConstant, Item::GearRatio, Item::ZeroPosition];

/// The settings from which the position follows.
pub(crate) const RECKONING: [Item; 2] = [Item::ZeroPosition, Item::GearRatio];

pub fn cuts_link(item: Item) -> bool {
    WRITTEN_LAST.contains(&item)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Register {
    Version,
    Item(Item),
    Gain(Gain),
}

#[derive(Clone, Copy, PartialEq)]
enum Task {
    Read(Register),
    Write(Setting),
    SetGain(Gain),
    Order(Order),
    /// Probes an ID that the next write or reset would use.
    CheckVacancy(Address),
}

#[derive(Default)]
pub(super) struct Registers {
    pub contents: BTreeMap<Register, Content>,
    pub writes: Vec<(Setting, WriteState)>,
    /// For the user, in the order in which they arose.
    pub notices: Vec<Notice>,
    tasks: VecDeque<Task>,
    in_flight: Option<Task>,
    /// The newest value that the user wants for a gain, until it has been read back.
    gains: BTreeMap<Gain, u32>,
    /// The register being read, its last reply, and the attempts so far.
    being_read: Option<(Register, Option<Content>, u8)>,
    batch_is_open: bool,
}

impl Registers {
    pub fn is_busy(&self) -> bool {
        !self.tasks.is_empty() || self.in_flight.is_some()
    }

    pub fn has_request(&self) -> bool {
        !self.tasks.is_empty()
    }

    pub fn wants_to_acknowledge(&self) -> bool {
        self.tasks.front() == Some(&Task::Order(Order::AcknowledgeFaults))
    }

    /// Whether something other than a gain is still to be changed.
    pub fn is_writing(&self) -> bool {
        self.batch_is_open
            || self.tasks.iter().chain(&self.in_flight).any(|task| matches!(task, Task::Order(_)))
    }

    /// Whether what Arm waits for is still being read.
    pub fn is_loading(&self) -> bool {
        self.tasks.iter().chain(&self.in_flight).any(
            |task| matches!(task, Task::Read(Register::Item(item)) if READ_FIRST.contains(item)),
        )
    }

    pub fn value(&self, item: Item) -> Option<f64> {
        self.contents.get(&Register::Item(item))?.value()
    }

    fn positive(&self, item: Item) -> Option<f64> {
        self.value(item).filter(|value| *value > 0.0)
    }

    /// The torque of one ampere at the output shaft.
    pub fn torque_per_amp(&self) -> Option<f64> {
        Some(self.positive(Item::TorqueConstant)? * self.positive(Item::GearRatio)?)
    }

    pub fn ratings(&self) -> Option<Ratings> {
        let torque = self.torque_per_amp().zip(self.positive(Item::RatedCurrent));
        Some(Ratings {
            // Max Speed is the rotor's.
            speed: self.positive(Item::MaxSpeed)? / self.positive(Item::GearRatio)?,
            torque: torque.map(|(per_amp, amps)| per_amp * amps),
            current: None,
        })
    }

    pub fn reload(&mut self) {
        let items = READ_FIRST.iter().chain(Item::ALL).copied().map(Register::Item);
        let gains = Gain::ALL.iter().copied().map(Register::Gain);
        for task in items.chain([Register::Version]).chain(gains).map(Task::Read) {
            if !self.tasks.contains(&task) {
                self.tasks.push_back(task);
            }
        }
    }

    pub fn write(&mut self, mut settings: Vec<Setting>) {
        settings.sort_by_key(|setting| {
            (WRITTEN_LAST.iter().position(|item| *item == setting.item()), setting.item())
        });
        self.tasks.extend(settings.iter().copied().map(Task::Write));
        self.writes = settings.into_iter().map(|setting| (setting, WriteState::Waiting)).collect();
        self.batch_is_open = true;
        self.settle_batch();
    }

    pub fn set_gain(&mut self, gain: Gain, value: u32) {
        self.gains.insert(gain, value);
        if !self.tasks.contains(&Task::SetGain(gain)) {
            self.tasks.push_front(Task::SetGain(gain));
        }
    }

    pub fn order(&mut self, order: Order) {
        self.tasks.push_front(Task::Order(order));
    }

    /// Holds the changes that wait back until no other driver has answered at these IDs.
    pub fn require_vacant(&mut self, ids: impl IntoIterator<Item = Address>) {
        for id in ids {
            (0..VACANCY_PROBES).for_each(|_| self.tasks.push_front(Task::CheckVacancy(id)));
        }
    }

    /// The ID to which the request in flight goes, if that is not the driver's own.
    pub fn checked_id(&self) -> Option<Address> {
        if let Task::CheckVacancy(id) = self.in_flight? { Some(id) } else { None }
    }

    /// Ends the request to [`checked_id`](Self::checked_id).
    pub fn take_vacancy(&mut self, is_vacant: bool) {
        if let Some(Task::CheckVacancy(id)) = self.in_flight.take()
            && !is_vacant
        {
            self.cancel_changes();
            self.notices.push(Notice::IdTaken(id));
        }
    }

    /// Drops every change that has not been sent. Reads go on.
    pub fn cancel_changes(&mut self) {
        for task in self.tasks.clone() {
            match task {
                Task::Write(setting) => self.record(setting.item(), WriteState::NotSent),
                Task::Order(order) => {
                    self.notices.push(Notice::Ordered(order, WriteOutcome::NotSent))
                }
                Task::SetGain(gain) => drop(self.gains.remove(&gain)),
                Task::Read(_) | Task::CheckVacancy(_) => {}
            }
        }
        self.tasks.retain(|task| matches!(task, Task::Read(_)));
        self.settle_batch();
    }

    /// The driver is out of reach. What was sent stays unverified until it is back.
    pub fn abandon(&mut self) {
        self.cancel_changes();
        self.tasks.clear();
        self.gains.clear();
        self.in_flight = None;
        self.being_read = None;
        self.close_batch();
    }

    pub fn take_request(&mut self) -> Option<Request> {
        self.in_flight = self.tasks.pop_front();
        Some(match self.in_flight? {
            Task::Read(Register::Version) => Request::Version,
            Task::Read(Register::Item(item)) => Request::Retrieve(item),
            Task::Read(Register::Gain(gain)) => Request::RetrieveGain(gain),
            Task::Write(setting) => {
                self.record(setting.item(), WriteState::Sent);
                Request::Modify(setting)
            }
            Task::SetGain(gain) => Request::ModifyGain(gain, *self.gains.get(&gain)?),
            Task::CheckVacancy(_) => Request::PROBE,
            Task::Order(Order::AcknowledgeFaults) => Request::AcknowledgeFaults,
            Task::Order(Order::Refresh) => Request::RefreshConfiguration,
            Task::Order(Order::Reset) => Request::ResetConfiguration,
            Task::Order(Order::EnterUpdater) => Request::EnterUpdater,
        })
    }

    pub fn take_reply(&mut self, reply: Reply) {
        let Some(task) = self.in_flight.take() else { return };
        match (task, reply) {
            (Task::Read(register), _) => self.take_read(register, reply),
            (Task::CheckVacancy(_), _) => {}
            (Task::Write(setting), Some(Err(code))) => {
                self.record(setting.item(), WriteState::Declined(code))
            }
            (Task::Write(setting), _) => self.read_back(Register::Item(setting.item())),
            (Task::SetGain(gain), _) => {
                self.notices.extend(reply.and_then(Result::err).map(Notice::Declined));
                self.read_back(Register::Gain(gain));
            }
            (Task::Order(_), Some(Err(code))) => {
                self.notices.push(Notice::Declined(code));
                self.reload();
            }
            (Task::Order(order), _) => {
                let is_done = reply.is_some() || order == Order::EnterUpdater;
                let outcome = if is_done { WriteOutcome::Done } else { WriteOutcome::Unknown };
                self.notices.push(Notice::Ordered(order, outcome));
                self.reload();
            }
        }
        self.settle_batch();
    }

    fn read_back(&mut self, register: Register) {
        self.being_read = None;
        self.tasks.push_front(Task::Read(register));
    }

    fn take_read(&mut self, register: Register, reply: Reply) {
        let content = reply.map(|reply| match reply {
            Ok(Answer::Value(Some(value))) => Content::Value(value),
            Ok(_) => Content::NotANumber,
            Err(code) => Content::Declined(code),
        });
        let earlier = self.being_read.take().filter(|(reading, ..)| *reading == register);
        let (last, attempts) =
            earlier.map_or((None, 1), |(_, last, attempts)| (last, attempts + 1));
        match content.filter(|_| content == last) {
            Some(content) => self.store(register, content),
            None if attempts >= READ_ATTEMPTS => self.store(register, Content::Unreadable),
            None => {
                self.being_read = Some((register, content.or(last), attempts));
                self.tasks.push_front(Task::Read(register));
            }
        }
    }

    fn store(&mut self, register: Register, content: Content) {
        self.contents.insert(register, content);
        match register {
            Register::Item(item) => self.verify(item, content),
            Register::Gain(gain) if !self.tasks.contains(&Task::SetGain(gain)) => {
                let differs = |wanted: &u32| content != Content::Value((*wanted).into());
                self.notices.extend(
                    self.gains.remove(&gain).filter(differs).map(|_| Notice::GainDiffers(gain)),
                );
            }
            _ => {}
        }
    }

    /// After a write that went astray, nothing more is written.
    fn verify(&mut self, item: Item, content: Content) {
        let Some(&(setting, state)) =
            self.writes.iter().find(|(setting, _)| setting.item() == item)
        else {
            return;
        };
        match (state, content) {
            (WriteState::Sent | WriteState::Declined(_), Content::Value(value))
                if value == setting.value() =>
            {
                return self.record(item, WriteState::Verified);
            }
            (WriteState::Sent, Content::Value(value)) => {
                self.record(item, WriteState::Differs(value))
            }
            (WriteState::Sent, _) => {}
            _ => return,
        }
        if self.batch_is_open {
            self.cancel_changes();
            self.close_batch();
            self.reload();
        }
    }

    fn record(&mut self, item: Item, state: WriteState) {
        if let Some(write) = self.writes.iter_mut().find(|(setting, _)| setting.item() == item) {
            write.1 = state;
        }
    }

    fn settle_batch(&mut self) {
        let is_pending = |(_, state): &(Setting, WriteState)| {
            matches!(state, WriteState::Waiting | WriteState::Sent)
        };
        if self.batch_is_open && !self.writes.iter().any(is_pending) {
            self.close_batch();
            // A damaged write may have hit another item.
            self.reload();
        }
    }

    fn close_batch(&mut self) {
        if std::mem::take(&mut self.batch_is_open) {
            let verified =
                self.writes.iter().filter(|(_, state)| *state == WriteState::Verified).count();
            self.notices.push(Notice::WritesDone { verified, total: self.writes.len() });
        }
    }
}
