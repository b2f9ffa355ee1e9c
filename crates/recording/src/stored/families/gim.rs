use motorbench_link::gim;

use crate::stored::common::{Mode, OutOfRange, Pause, WriteOutcome};
use crate::twins;

twins! {
    enum Notice for gim::Notice {
        ScanDone { found: usize }, ForeignTraffic, LeftAlone, Declined(code: u8), PositionUnclear,
        Unrated(mode: Mode), IdTaken(id: u16), Moved { from: u16 },
        Ordered(order: Order, outcome: WriteOutcome), WritesDone { verified: usize, total: usize },
        GainDiffers(gain: Gain), OldFirmware, Misheard(mistake: Mistake), TargetRepeated,
        Holding(pause: Pause), ItemOutOfRange(item: Item, range: OutOfRange),
        ThresholdsCrossed { under: f64, over: f64 },
    }
    type u8, for gim::ResultCode { store: |code| code.0, restore: |code| Some(gim::ResultCode(code)) }
    enum Order for gim::Order { AcknowledgeFaults, Refresh, Reset, EnterUpdater }
    enum Mistake for gim::Mistake {
        Reset, Setting, Start, Stop, Target, Acknowledgement, Calibration, UnknownCalibration,
    }
    enum Register for gim::Register { Version, Item(item: Item), Gain(gain: Gain) }
    enum Item for gim::Item {
        PolePairs, RatedCurrent, MaxSpeed, RatedVoltage, PwmFrequency, CurrentKp, CurrentKi,
        SpeedKp, SpeedKi, PositionKp, PositionKi, PositionKd, GearRatio, CanId, HostId,
        ZeroPosition, PowerOffPosition, Overvoltage, Undervoltage, CanBitrate, FluxKp, FluxKi,
        CanProtocol, Overtemperature, Resistance, Inductance, BackEmf, TorqueConstant,
        ShuntResistance, AmplifierGain,
    }
    enum Gain for gim::Gain {
        CurrentKp, CurrentKi, SpeedKp, SpeedKi, PositionKp, PositionKi, PositionKd, FluxKp, FluxKi,
    }
}
