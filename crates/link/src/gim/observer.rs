use std::collections::BTreeMap;

use motorbench_protocol::gim::{Answer, Request};

use super::indicators::Indicators;
use super::line::{ExchangeResult, Line, Question};
use super::plausibility::faults;
use super::transport::{self, Decoder};
use super::{Bitrate, Register, Via};
use crate::{Address, Asked, Circumstances, ControllerState, DriveState, Heard, Instant, Observer};

pub(super) struct BusObserver {
    line: Line,
    /// The ID on which each driver has answered the probe.
    reply_ids: Vec<(Address, Address)>,
    indicators: BTreeMap<Address, Indicators>,
}

impl BusObserver {
    pub fn new(via: Via) -> Self {
        Self {
            line: Line::new(via, Bitrate::default()),
            reply_ids: Vec::new(),
            indicators: BTreeMap::new(),
        }
    }

    fn conclude(&mut self, result: ExchangeResult, known: &Circumstances) -> Option<Heard> {
        let Question { id: address, request, .. } = result.question;
        let Some(reply) = result.reply else { return result.failure.map(Heard::Failed) };
        if let Some(reply_id) = result.reply_id.filter(|_| request == Request::PROBE) {
            self.reply_ids.retain(|(id, _)| *id != address);
            self.reply_ids.push((address, reply_id));
        }
        let register = |register, value| Heard::Register { address, register, value };
        Some(match (request, reply) {
            (Request::Indicator(indicator), _) => {
                let per_amp = known
                    .torque_per_amp
                    .iter()
                    .find(|(id, _)| *id == address)
                    .map(|(_, factor)| *factor);
                let indicators = self.indicators.entry(address).or_default();
                let values = indicators.read(indicator, reply, per_amp);
                if known.asks_again && !indicators.believes(indicator, reply, false) {
                    return Some(Heard::Doubtful);
                }
                Heard::Readings { address, values, faults: Vec::new() }
            }
            (_, Err(code)) => Heard::Declined(code),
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

impl Observer for BusObserver {
    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Asked {
        let mut decoder = Decoder::new(self.line.via);
        let Some(transport::Decoded::Packet(id, payload)) =
            frame.iter().find_map(|byte| decoder.push(*byte))
        else {
            return Asked::Other;
        };
        let Some(request) = Request::decode(payload) else { return Asked::Other };
        let reply_id =
            self.reply_ids.iter().find(|(driver, _)| *driver == id).map(|(_, reply_id)| *reply_id);
        // Until a probe has shown the echo and the reply ID, nothing else can be read safely.
        if reply_id.is_some() || request == Request::PROBE {
            let reply_id = reply_id.filter(|_| request != Request::PROBE);
            self.line.ask(now, Question { id, request, payload, reply_id });
        }
        Asked::Gim(id, request)
    }

    fn handle_received(
        &mut self,
        now: Instant,
        bytes: &[u8],
        known: &Circumstances,
    ) -> Option<Heard> {
        let result = self.line.handle_bytes(now, bytes)?;
        self.conclude(result, known)
    }

    fn handle_states(&mut self, states: &[ControllerState]) {
        for state in states {
            let indicators = self.indicators.entry(state.address).or_default();
            indicators.set_started(state.drive == DriveState::Armed);
        }
    }

    fn finish(&mut self, now: Instant, known: &Circumstances) -> Option<Heard> {
        let result = self.line.give_up(now)?;
        self.conclude(result, known)
    }
}
