use motorbench_protocol::spc2200::{Address, Decoder, Received, Request, Settings, Step};

use super::Direction;
use super::station::{faults, readings};
use crate::{Asked, Circumstances, Failure, Heard, Instant, Observer};

#[derive(Default)]
pub(super) struct BusObserver {
    decoder: Decoder,
    /// Only its address and command are those that were sent.
    open: Option<(Request, Failure)>,
}

impl Observer for BusObserver {
    fn handle_sent(&mut self, _: Instant, frame: &[u8]) -> Asked {
        let &[first @ 230..=245, command, _, _, _, _, _, _, step, _, _] = frame else {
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
        Asked::Spc2200 { address: address.get().into(), command, step: f64::from(step) / 2.0 }
    }

    fn handle_received(&mut self, _: Instant, bytes: &[u8], _: &Circumstances) -> Option<Heard> {
        let mut heard = None;
        for &byte in bytes {
            match (self.decoder.push(byte), &mut self.open) {
                (Some(Received::Reply(reply)), Some((request, _)))
                    if request.is_answered_by(&reply) =>
                {
                    let faults = faults(&reply, reply.switched_off_by_short_circuit);
                    heard = Some(Heard::Readings {
                        address: reply.address.get().into(),
                        values: readings(&reply),
                        faults,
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
