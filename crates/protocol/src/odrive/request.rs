use super::{Endpoint, ErrorKind, Node, split_id};
use crate::can::CanFrame;
use crate::frame::field;

/// What a remote frame may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    /// Only a genuine ODrive 0.6 answers, which tells it apart.
    Version = 0x00,
    /// The position and the speed.
    Estimates = 0x09,
    /// The encoder's count.
    Count = 0x0A,
    /// Iq.
    Current = 0x14,
    /// The supply.
    Bus = 0x17,
}

/// A state that can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The motor has no power.
    Idle = 1,
    /// Calibrates the motor and the encoder. **The shaft turns.**
    Calibration = 3,
    /// The motor follows its target. **An old speed or torque target is still in force.**
    ClosedLoop = 8,
}

/// What the driver controls. Targets then act at once, without a ramp of the driver's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// The speed.
    Speed = 2,
    /// The position. **An old position target is in force at once.**
    Position = 3,
}

/// What a host can ask.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Request {
    /// Asks for a reading.
    Ask(Query),
    /// Asks for one kind of error bits. The reply does not name the kind, so ask one at a time.
    Errors(ErrorKind),
    /// Reads a property.
    Read(Endpoint),
    /// Sets the time without a target after which the driver takes the power off, in ms, until it
    /// restarts. 0 is never. Read [`Endpoint::TIMEOUT`] back, because some firmware ignores it.
    SetTimeout(u16),
    /// Asks for a state. Only the heartbeat shows whether the driver has entered it.
    SetState(State),
    /// Chooses what to control.
    SetControl(Control),
    /// A target, in turns.
    Position(f32),
    /// A target, in turns per second.
    Speed(f32),
    /// Replaces a torque target by 0.
    NoTorque,
    /// Sets limits until the driver restarts.
    Limits {
        /// In turns per second.
        speed: f32,
        /// In A.
        current: f32,
    },
    /// Sets the position loop's gain.
    PositionGain(f32),
    /// Sets the speed loop's gain, and its integrator's.
    SpeedGains(f32, f32),
    /// Clears the errors whose cause has gone.
    ClearErrors,
    /// Restarts the driver, which forgets what was not saved.
    Restart,
    /// Gives the driver another node, until it restarts.
    SetNode(Node),
    /// Writes all that is in force **to flash**, also limits, and restarts. The driver must be idle.
    /// **A genuine ODrive 0.6 enters its bootloader instead.**
    Save,
}

const PASS_THROUGH: u32 = 1;

impl Request {
    /// Whether every firmware, SteadyWin's and ODrive's, means the same by it.
    pub fn is_universal(self) -> bool {
        matches!(self.command(), 0x07 | 0x09 | 0x0B..=0x0F | 0x14 | 0x17 | 0x18)
    }

    fn command(self) -> u8 {
        match self {
            Self::Ask(query) => query as u8,
            Self::Errors(_) => 0x03,
            Self::Read(_) | Self::SetTimeout(_) => 0x04,
            Self::SetNode(_) => 0x06,
            Self::SetState(_) => 0x07,
            Self::SetControl(_) => 0x0B,
            Self::Position(_) => 0x0C,
            Self::Speed(_) => 0x0D,
            Self::NoTorque => 0x0E,
            Self::Limits { .. } => 0x0F,
            Self::Restart => 0x16,
            Self::ClearErrors => 0x18,
            Self::PositionGain(_) => 0x1A,
            Self::SpeedGains(..) => 0x1B,
            Self::Save => 0x1F,
        }
    }

    fn words(self) -> [u32; 2] {
        let access =
            |is_write: u32, endpoint: Endpoint| is_write | u32::from(endpoint.number()) << 8;
        match self {
            Self::Errors(kind) => [kind as u32, 0],
            Self::Read(endpoint) => [access(0, endpoint), 0],
            Self::SetTimeout(millis) => [access(1, Endpoint::TIMEOUT), millis.into()],
            Self::SetNode(node) => [node.get().into(), 0],
            Self::SetState(state) => [state as u32, 0],
            Self::SetControl(control) => [control as u32, PASS_THROUGH],
            Self::Position(one) | Self::Speed(one) | Self::PositionGain(one) => [one.to_bits(), 0],
            Self::Limits { speed: first, current: second } | Self::SpeedGains(first, second) => {
                [first.to_bits(), second.to_bits()]
            }
            Self::Ask(_) | Self::NoTorque | Self::Restart | Self::ClearErrors | Self::Save => {
                [0; 2]
            }
        }
    }

    /// The frame for this node.
    pub fn encode(self, node: Node) -> CanFrame {
        let id = u16::from(node.get()) << 5 | u16::from(self.command());
        let [first, second] = self.words().map(u64::from);
        let data = (first | second << 32).to_le_bytes();
        CanFrame::full_or_remote(id, (!matches!(self, Self::Ask(_))).then_some(data))
    }

    /// Reads a frame that [`encode`](Self::encode) can have made.
    pub fn decode(frame: CanFrame) -> Option<(Node, Self)> {
        let (node, _) = split_id(&frame)?;
        let data = frame.data().unwrap_or_default();
        let [first, second] = [0, 4].map(|at| field(data, at).map_or(0, u32::from_le_bytes));
        let [one, other] = [first, second].map(f32::from_bits);
        let queries = [Query::Version, Query::Estimates, Query::Count, Query::Current, Query::Bus];
        let mut all = (queries.map(Self::Ask).into_iter())
            .chain(ErrorKind::DETAILED.map(Self::Errors))
            .chain([State::Idle, State::Calibration, State::ClosedLoop].map(Self::SetState))
            .chain([Control::Speed, Control::Position].map(Self::SetControl))
            .chain(Endpoint::known((first >> 8) as u16).map(Self::Read))
            .chain(Node::new(first as u8).ok().map(Self::SetNode))
            .chain([Self::Position(one), Self::Speed(one), Self::PositionGain(one)])
            .chain([Self::Limits { speed: one, current: other }, Self::SpeedGains(one, other)])
            .chain([Self::SetTimeout(second as u16), Self::NoTorque, Self::ClearErrors])
            .chain([Self::Restart, Self::Save]);
        Some((node, all.find(|request| request.encode(node) == frame)?))
    }
}
