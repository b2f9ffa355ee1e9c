use std::collections::BTreeMap;

use motorbench_protocol::gim::{Answer, Request};

use super::Register;
use super::indicators::Indicators;
use super::matcher::{ExchangeResult, Matcher, Question};
use super::plausibility::faults;
use super::sequence::move_in;
use super::transport::{Decoded, Transport};
use crate::driver::{FamilyAsked, FamilyObserver, Heard, Place};
use crate::run::Demand;
use crate::{Address, Circumstances, DriveState, Instant};

/// A recorded request, and the ID that it went to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Asked(pub Address, pub Request);

impl FamilyAsked for Asked {
    fn address(&self) -> Address {
        self.0
    }

    fn is_read(&self) -> bool {
        use Request::{Faults, Indicator, Retrieve, RetrieveGain, Version};
        matches!(self.1, Retrieve(_) | RetrieveGain(_) | Version | Faults | Indicator(_))
    }

    fn demand(&self) -> Option<Demand> {
        let sent = move_in(self.1)?;
        let demand = Demand::at_once(self.0, sent.mode.channel(), sent.target.into());
        Some(Demand { ramp: sent.duration, ..demand })
    }
}

pub(crate) struct BusObserver {
    matcher: Matcher,
    /// The ID on which each driver has answered the probe.
    reply_ids: Vec<(Address, Address)>,
    indicators: BTreeMap<Address, Indicators>,
    known: Circumstances,
}

impl BusObserver {
    fn conclude(&mut self, result: ExchangeResult) -> Option<Heard<Register>> {
        let Question { id: address, request, .. } = result.question;
        let Some(reply) = result.reply else { return result.failure.map(Heard::Failed) };
        if let Some(reply_id) = result.reply_id.filter(|_| request == Request::PROBE) {
            self.reply_ids.retain(|(id, _)| *id != address);
            self.reply_ids.push((address, reply_id));
        }
        let register =
            |register, value| Heard::Registers { address, values: vec![(register, value)] };
        Some(match (request, reply) {
            (Request::Indicator(indicator), _) => {
                let per_amp = self
                    .known
                    .torque_per_amp
                    .iter()
                    .find(|(id, _)| *id == address)
                    .map(|(_, factor)| *factor);
                let indicators = self.indicators.entry(address).or_default();
                let values = indicators.read(indicator, reply, per_amp);
                if self.known.asks_again && !indicators.believes(indicator, reply, false) {
                    return Some(Heard::Doubtful);
                }
                let values = self.known.bearing(address).apply(values);
                Heard::Readings { address, values, faults: Vec::new() }
            }
            (_, Err(code)) => Heard::Declined(code.0),
            (_, Ok(Answer::Faults(bits))) => {
                Heard::Readings { address, values: Vec::new(), faults: faults(bits) }
            }
            (Request::Retrieve(item), Ok(Answer::Value(value))) => {
                register(Register::Item(item), value)
            }
            (Request::RetrieveGain(gain), Ok(Answer::Value(value))) => {
                register(Register::Gain(gain), value)
            }
            (_, Ok(Answer::Value(value))) => register(Register::Version, value),
            _ => Heard::Acknowledgement,
        })
    }
}

impl FamilyObserver for BusObserver {
    type Setup = Place;
    type Asked = Asked;
    type Register = Register;

    fn new(place: Place) -> Self {
        Self {
            matcher: Matcher::new(place.via),
            reply_ids: Vec::new(),
            indicators: BTreeMap::new(),
            known: Circumstances::default(),
        }
    }

    fn configure(&mut self, _: Place, known: &Circumstances) {
        self.known.clone_from(known);
        for state in &known.controllers {
            let indicators = self.indicators.entry(state.address).or_default();
            indicators.set_started(state.drive == DriveState::Armed);
        }
    }

    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Option<Asked> {
        let mut transport = Transport::new(self.matcher.via);
        let Decoded::Packet(id, payload) = frame.iter().find_map(|byte| transport.push(*byte))?
        else {
            return None;
        };
        let request = Request::decode(payload)?;
        let reply_id =
            self.reply_ids.iter().find(|(driver, _)| *driver == id).map(|(_, reply_id)| *reply_id);
        // Until a probe has shown the echo and the reply ID, nothing else can be read safely.
        if reply_id.is_some() || request == Request::PROBE {
            let reply_id = reply_id.filter(|_| request != Request::PROBE);
            self.matcher.ask(now, Question { id, request, payload, reply_id });
        }
        Some(Asked(id, request))
    }

    fn handle_received(&mut self, now: Instant, bytes: &[u8]) -> Option<Heard<Register>> {
        let result = self.matcher.handle_bytes(now, bytes)?;
        self.conclude(result)
    }

    fn finish(&mut self, now: Instant) -> Option<Heard<Register>> {
        let result = self.matcher.give_up(now)?;
        self.conclude(result)
    }
}
