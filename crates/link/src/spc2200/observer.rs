use motorbench_protocol::spc2200::{Address, Decoder, Received, Request, Settings, Step};

use super::Direction;
use super::station::{faults, readings};
use super::top_bits::TopBits;
use crate::{Asked, Circumstances, Failure, Heard, Instant, Observer};

#[derive(Default)]
pub(super) struct BusObserver {
    decoder: Decoder,
    /// Only its address and command are those that were sent.
    open: Option<(Request, Failure)>,
    /// By address.
    top_bits: [TopBits; 16],
}

impl Observer for BusObserver {
    fn handle_sent(&mut self, _: Instant, frame: &[u8]) -> Asked {
        let &[first @ 230..=245, command, _, _, _, _, _, _, step, direction, _] = frame else {
            return Asked::Other;
        };
        let (address, settings) =
            (Address::new(first - 230).unwrap_or(Address::MIN), Settings::default());
        let answered = [
            Request::Status(address),
            Request::Setup(address, settings),
            Request::Stop(address),
            Request::Drive(address, settings, Step::MIN, Direction::Right),
        ];
        self.open = answered.get(usize::from(command)).map(|request| (*request, Failure::Silence));
        let (step, is_left) = (f64::from(step) / 2.0, direction == Direction::Left as u8);
        Asked::Spc2200 { address: address.get().into(), command, step, is_left }
    }

    fn handle_received(
        &mut self,
        _: Instant,
        bytes: &[u8],
        known: &Circumstances,
    ) -> Option<Heard> {
        let mut heard = None;
        for &byte in bytes {
            match (self.decoder.push(byte), &mut self.open) {
                (Some(Received::Reply(reply)), Some((request, _)))
                    if request.is_answered_by(&reply) =>
                {
                    let faults = faults(&reply, reply.switched_off_by_short_circuit);
                    let address = reply.address.get();
                    let is_believed = self.top_bits[usize::from(address)].believes(&reply);
                    heard = Some(if is_believed || !known.asks_again {
                        Heard::Readings {
                            address: address.into(),
                            values: readings(&reply),
                            faults,
                        }
                    } else {
                        Heard::Doubtful
                    });
                    self.open = None;
                }
                (Some(Received::Echo), Some((_, failure))) => *failure = Failure::Echo,
                (Some(_), Some((_, failure))) => *failure = Failure::Damaged,
                (None, Some((_, failure @ Failure::Silence))) => *failure = Failure::Noise,
                _ => {}
            }
        }
        heard
    }

    fn finish(&mut self, _: Instant, _: &Circumstances) -> Option<Heard> {
        self.open.take().map(|(_, failure)| Heard::Failed(failure))
    }
}
