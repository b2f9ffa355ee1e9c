//! A GDZ's frames, on either kind of line.

use std::time::Duration;

use motorbench_protocol::can::CanFrame;
use motorbench_protocol::gdz::can::Addressing;
use motorbench_protocol::gdz::{self, Item, Measurement, Reply, Request, can, serial};

use crate::adapter::CanLine;
use crate::families::geared::{self, Dialect, Incoming, Setup};
use crate::families::mit::is_safe_in_menu;
use crate::time::millis;
use crate::{Address, Fault, Severity};

const PATIENCE: Duration = millis(60);
/// Writing to flash is slow. Nothing on the bus is armed meanwhile.
const WRITE_PATIENCE: Duration = millis(400);
/// In the longest request and its reply.
const EXCHANGE_BITS: f64 = 740.0;
/// The maker numbers the bits, and the codes are ours. Bit 4 is not documented.
const FAULT_CODES: [&str; 8] =
    ["VOLTAGE", "CURRENT", "TEMPERATURE", "ENCODER", "FAULT.4", "LINK", "HARDWARE", "SOFTWARE"];

/// The maker does not say what a fault does, so each counts as switching off.
pub(super) fn faults(bits: u8) -> Vec<Fault> {
    let set = FAULT_CODES.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
    set.map(|(_, code)| Fault { code: (*code).into(), severity: Severity::SwitchedOff }).collect()
}

pub(super) fn address(id: Address) -> Option<gdz::Address> {
    gdz::Address::new(id.try_into().ok()?).ok()
}

/// The request for the version, with the next `sequence` that keeps it harmless. `None` if the
/// address itself is not.
pub(super) fn greeting(sequence: &mut u8, to: gdz::Address) -> Option<Vec<u8>> {
    let first = *sequence;
    (0..=u8::MAX).find_map(|skipped| {
        *sequence = first.wrapping_add(skipped);
        let frame = serial::encode(*sequence, to, Request::Version)?;
        is_safe_in_menu(&frame).then(|| frame.to_vec())
    })
}

/// A reply, with the command that it answers.
pub(super) type Answer = (u8, Reply);

pub(crate) enum Gdz {
    /// `sequence` is that of the last request, so a late reply cannot pass for the next.
    Serial {
        decoder: serial::Decoder,
        sequence: u8,
        baud_rate: u32,
    },
    Can(CanLine, Addressing),
}

fn read(frame: CanFrame) -> Option<(Address, Answer)> {
    let (from, command, reply) = can::decode_reply(frame)?;
    Some((from.get().into(), (command, reply)))
}

impl Dialect for Gdz {
    type Request = Request;
    type Reply = Answer;

    const STOP: &[Request] = &[Request::Off];
    const STOP_REPEAT: Duration = millis(20);
    const PROBE: Option<Request> = Some(Request::Version);

    fn new(Setup { place, baud_rate, addressing, .. }: Setup) -> Self {
        match place.via.is_can() {
            true => Self::Can(CanLine::new(place.via), addressing),
            false => Self::Serial { decoder: Default::default(), sequence: u8::MAX, baud_rate },
        }
    }

    fn has_address(id: Address) -> bool {
        address(id).is_some()
    }

    fn encode(&mut self, to: Address, request: Request) -> Option<Vec<u8>> {
        match self {
            Self::Serial { sequence, .. } => {
                *sequence = sequence.wrapping_add(1);
                let greeting =
                    (request == Request::Version).then(|| greeting(sequence, address(to)?));
                greeting
                    .flatten()
                    .or_else(|| Some(serial::encode(*sequence, address(to)?, request)?.to_vec()))
            }
            Self::Can(line, addressing) => {
                Some(line.encode(can::encode(*addressing, address(to)?, request)?))
            }
        }
    }

    fn decode_sent(&mut self, frame: &[u8]) -> Option<(Address, Request)> {
        let (to, request) = match self {
            Self::Serial { sequence, .. } => {
                let packet = serial::decode_request(frame)?;
                *sequence = packet.sequence;
                (packet.address, packet.content)
            }
            Self::Can(line, _) => can::decode_request(line.decode_sent(frame)?)?,
        };
        Some((to.get().into(), request))
    }

    fn push(&mut self, byte: u8) -> Option<Incoming<Answer>> {
        Some(match self {
            Self::Serial { decoder, sequence, .. } => {
                let reply = decoder.push(byte).filter(|reply| reply.sequence == *sequence)?;
                Incoming::Reply(reply.address.get().into(), (reply.command, reply.content))
            }
            Self::Can(line, _) => Incoming::of(line.push(byte, |it| read(it).is_some())?, read),
        })
    }

    fn patience(&self, request: Request) -> Option<Duration> {
        let on_wire = match self {
            Self::Serial { baud_rate, .. } => EXCHANGE_BITS / f64::from(*baud_rate),
            Self::Can(..) => 0.0,
        };
        let thinking = match request {
            Request::Restart => return None,
            Request::Store(_) | Request::Reset | Request::ZeroHere => WRITE_PATIENCE,
            Request::SetItem(setting) if setting.item() == Item::Address => WRITE_PATIENCE,
            _ => PATIENCE,
        };
        Some(thinking + Duration::from_secs_f64(on_wire))
    }

    fn answers(&self, (command, _): Answer, request: Request) -> bool {
        let asked = match self {
            Self::Serial { .. } => serial::command(request),
            Self::Can(..) => can::command(request),
        };
        asked == Some(command)
    }

    fn is_optional(request: Request) -> bool {
        matches!(request, Request::ReadItem(_))
    }

    /// A GDZ has no watchdog.
    fn is_keepalive(_: Request) -> bool {
        false
    }

    fn is_announcement((_, reply): Answer) -> bool {
        matches!(reply, Reply::Measured(Measurement { status: Some(_), .. }))
    }

    fn widen(request: Request) -> geared::Request {
        geared::Request::Gdz(request)
    }

    fn faults_in((_, reply): Answer) -> Vec<Fault> {
        match reply {
            Reply::Measured(Measurement { status: Some(status), .. }) => faults(status.faults),
            _ => Vec::new(),
        }
    }

    fn settings_in((_, reply): Answer) -> Vec<(Item, Option<f64>)> {
        reply.values().collect()
    }
}
