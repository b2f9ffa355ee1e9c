use motorbench_link::{gdz, geared};

use crate::stored::common::{Mode, Pause, WriteOutcome};
use crate::twins;

twins! {
    enum Notice for geared::Notice {
        Identified(identity: Identity), ScanDone { found: usize }, LeftAlone, Unrated(mode: Mode),
        NotIdle, DidNotStart, PositionUnclear, NoTimeout, TargetRepeated, Holding(pause: Pause),
        BusShared, GainDiffers(gain: Gain), GainNeeded(gain: Gain), IdTaken(id: u16),
        Moved { from: u16 }, Ordered(order: Order, outcome: WriteOutcome),
        BrokenOff(order: Order), WritesDone { verified: usize, total: usize },
    }
    enum Identity for geared::Identity {
        Gdz(version: Version), SteadyWin { firmware: Option<[u8; 3]>, serial_number: Option<u32> },
        Odrive06(firmware: [u8; 3]), Odrive05,
    }
    struct Version for gdz::Version { application: u16, hardware: u16, serial_number: Option<[u8; 12]> }
    enum Order for geared::Order { ClearFaults, Calibrate, SaveGains, Restart, Reset, Renumber(id: u16) }
    enum Gain for geared::Gain { PositionKp, PositionKi, SpeedKp, SpeedKi }
    type String, for gdz::Item {
        store: |item| item.name().into(),
        restore: |name| gdz::Item::ALL.iter().copied().find(|item| item.name() == name),
    }
}
