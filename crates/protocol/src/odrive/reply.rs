use super::{Endpoint, Node, Query, Request, split_id};
use crate::can::CanFrame;
use crate::frame::field;

/// The counts in one turn of a SteadyWin rotor.
const TURN: f64 = 16384.0;

/// What a driver sends every 100 ms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heartbeat {
    /// The axis's error bits.
    pub errors: u32,
    /// The number of a [`State`](super::State), or of another one.
    pub state: u8,
    /// What these mean depends on the firmware. On SteadyWin's from 0.5.12 on, they are error flags,
    /// the temperature or 0, and a counter.
    pub tail: [u8; 3],
}

/// What a driver has sent.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reply {
    /// It comes unasked.
    Heartbeat(Heartbeat),
    /// The firmware of a genuine ODrive 0.6.
    Version([u8; 3]),
    /// The error bits of whichever kind was asked for.
    Errors(u64),
    /// A property's bytes.
    Value(Endpoint, [u8; 4]),
    /// **While a SteadyWin driver is idle, these are 0 or stale.** They may also come unasked.
    Estimates {
        /// The rotor's position.
        turns: f64,
        /// The rotor's speed.
        turns_per_second: f64,
    },
    /// A SteadyWin rotor's angle, which is live in every state. Its whole turns count from the
    /// driver's start, and the rest is the encoder's own, which outlasts a restart.
    Count {
        /// It has another zero than the position.
        turns: f64,
    },
    /// Iq, in A.
    Current {
        /// What the control loop asks for.
        wanted: f64,
        /// What flows.
        measured: f64,
    },
    /// The supply.
    Bus {
        /// In V.
        voltage: f64,
        /// In A.
        current: f64,
    },
    /// A reading that is not decoded here.
    Other,
}

impl Reply {
    /// `None` for a frame that no driver sends. A number may be NaN.
    pub fn decode(frame: CanFrame) -> Option<(Node, Self)> {
        let ((node, command), data) = (split_id(&frame)?, frame.data()?);
        let float = |at| Some(f64::from(f32::from_le_bytes(field(data, at)?)));
        let word = || field(data, 0).map(u32::from_le_bytes);
        let reply = match (command, data.len()) {
            (0x00, 8) => Self::Version(field(data, 4)?),
            (0x01, 8) => Self::Heartbeat(Heartbeat {
                errors: word()?,
                state: data[4],
                tail: field(data, 5)?,
            }),
            (0x03, 4) => Self::Errors(word()?.into()),
            (0x03, 8) => Self::Errors(u64::from_le_bytes(field(data, 0)?)),
            (0x05, 5..) => {
                let mut value = [0; 4];
                value[..data.len() - 4].copy_from_slice(&data[4..]);
                let endpoint = Endpoint::known(u16::from_le_bytes(field(data, 1)?));
                endpoint.map_or(Self::Other, |endpoint| Self::Value(endpoint, value))
            }
            (0x09, 8) => Self::Estimates { turns: float(0)?, turns_per_second: float(4)? },
            (0x0A, 8) => {
                let count = |at| field(data, at).map(i32::from_le_bytes).map(f64::from);
                let (since_start, within_turn) = (count(0)?, count(4)?);
                let behind = (since_start - within_turn) / TURN;
                let whole_turns = (behind + 0.5_f64.copysign(behind)) as i32;
                Self::Count { turns: f64::from(whole_turns) + within_turn / TURN }
            }
            (0x14, 8) => Self::Current { wanted: float(0)?, measured: float(4)? },
            (0x17, 8) => Self::Bus { voltage: float(0)?, current: float(4)? },
            (0x15 | 0x1C | 0x1D, 4 | 8) => Self::Other,
            _ => return None,
        };
        Some((node, reply))
    }

    /// Whether this is what `request` asks for.
    pub fn answers(self, request: Request) -> bool {
        match (request, self) {
            (Request::Read(asked), Self::Value(read, _)) => asked == read,
            pair => matches!(
                pair,
                (Request::Errors(_), Self::Errors(_))
                    | (Request::Ask(Query::Version), Self::Version(_))
                    | (Request::Ask(Query::Estimates), Self::Estimates { .. })
                    | (Request::Ask(Query::Count), Self::Count { .. })
                    | (Request::Ask(Query::Current), Self::Current { .. })
                    | (Request::Ask(Query::Bus), Self::Bus { .. })
            ),
        }
    }
}
