use motorbench_link::{self as link, sinus, slr};

use crate::stored::common::WriteOutcome;
use crate::twins;

twins! {
    enum Notice for sinus::Notice {
        LeftAlone, Released, NotRetaken, PanelMayBeMissing,
        Wrote(write: Write, outcome: WriteOutcome), IdleDoubted(idle: u16),
        IdleContradicted { idle: u16, stood_at: u16 }, IdleGivenUp(wrong: WrongIdle),
    }
    enum Write for sinus::Write { Offset(offset: i8), Reset(reset: Reset) }
    enum Reset for sinus::Reset { ClearErrors, Reboot }
    struct WrongIdle for sinus::WrongIdle { signal: u16, replacement: Option<u16> }
    type i8, for sinus::ServoOffset {
        store: |offset| offset.get(),
        restore: |micros| sinus::ServoOffset::new(micros).ok(),
    }
    type f64, for sinus::ThrottleLimit {
        store: |limit| limit.percent(),
        restore: |percent| percent.try_into().ok(),
    }

    enum VoltageClass for link::VoltageClass { V24, V42, V60 }
    enum FloatOrder for slr::FloatOrder { MostSignificantFirst, LeastSignificantFirst }
    struct Sensors for slr::Sensors { power_module: SensorSetting, external: SensorSetting }
    struct SensorSetting for slr::SensorSetting { kind: SensorKind, beta: Option<u16>, r25: Option<u32> }
    enum SensorKind for slr::SensorKind { Kty1a, Kty1b, Ntc }
}
