use std::convert::Infallible;

use motorbench_protocol::spc2200::{Address, Decoder, Received, Request, Settings, Step};

use super::Direction;
use super::station::{faults, readings};
use super::top_bits::TopBits;
use crate::driver::{FamilyAsked, FamilyObserver, Heard, Place};
use crate::run::{Channel, Demand};
use crate::{Circumstances, Failure, Instant};

/// A recorded request. Only a Drive, which is command 3, has a step and a direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Asked {
    pub address: crate::Address,
    pub command: u8,
    pub step: f64,
    pub is_left: bool,
}

impl FamilyAsked for Asked {
    fn address(&self) -> crate::Address {
        self.address
    }

    fn is_read(&self) -> bool {
        self.command == 0
    }

    fn demand(&self) -> Option<Demand> {
        (self.command == 3)
            .then(|| Demand::switched(self.address, Channel::Step, self.step, self.is_left))
    }
}

#[derive(Default)]
pub(crate) struct BusObserver {
    decoder: Decoder,
    /// The request in flight, of which only the address and the command are those that were sent.
    open: Option<(Request, Failure)>,
    /// Each address's top bits.
    top_bits: [TopBits; 16],
    asks_again: bool,
}

impl FamilyObserver for BusObserver {
    type Setup = Place;
    type Asked = Asked;
    type Register = Infallible;

    fn new(_: Place) -> Self {
        Self::default()
    }

    fn configure(&mut self, _: Place, known: &Circumstances) {
        self.asks_again = known.asks_again;
    }

    fn handle_sent(&mut self, _: Instant, frame: &[u8]) -> Option<Asked> {
        let &[first @ 230..=245, command, _, _, _, _, _, _, step, direction, _] = frame else {
            return None;
        };
        let address = Address::new(first - 230).ok()?;
        let settings = Settings::default();
        let answered = [
            Request::Status(address),
            Request::Setup(address, settings),
            Request::Stop(address),
            Request::Drive(address, settings, Step::MIN, Direction::Right),
        ];
        self.open = answered.get(usize::from(command)).map(|request| (*request, Failure::Silence));
        let is_left = direction == Direction::Left as u8;
        Some(Asked { address: address.get().into(), command, step: f64::from(step) / 2.0, is_left })
    }

    fn handle_received(&mut self, _: Instant, bytes: &[u8]) -> Option<Heard<Infallible>> {
        let mut heard = None;
        for &byte in bytes {
            match (self.decoder.push(byte), &mut self.open) {
                (Some(Received::Reply(reply)), Some((request, _)))
                    if request.is_answered_by(&reply) =>
                {
                    let faults = faults(&reply, reply.switched_off_by_short_circuit);
                    let address = reply.address.get();
                    let is_believed = self.top_bits[usize::from(address)].believes(&reply);
                    heard = Some(if is_believed || !self.asks_again {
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

    fn finish(&mut self, _: Instant) -> Option<Heard<Infallible>> {
        self.open.take().map(|(_, failure)| Heard::Failed(failure))
    }
}
