use motorbench_link::spc2200;

use crate::stored::common::WriteOutcome;
use crate::twins;

twins! {
    enum Notice for spc2200::Notice {
        ScanDone { found: usize }, Synchronised, SetupSent(outcome: WriteOutcome),
        TimeoutTooShort { address: u16, armed: usize, needed: f64 }, FrequenciesCrossed,
    }
}
