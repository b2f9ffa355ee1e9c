//! The twins of the list of families, and of what each adds to it.

mod gim;
mod sinus;
mod spc2200;

use motorbench_link as link;

use super::common::{EndReason, Fault, Refusal, StopReason, Trip};
use crate::stored::twins::Storable;
use crate::twins;

twins! {
    enum Family for link::Family { Sls, Slr, Spc2200, Gim }
    type gim::Register, for link::Register {
        store: |link::Register::Gim(register)| register.store(),
        restore: |register| Storable::restore(register).map(link::Register::Gim),
    }
    enum Notice for link::Notice {
        Answering, FellSilent, PortLost, PortBack, Detected(family: Family),
        FaultRaised(fault: Fault), FaultCleared(fault: Fault), Armed, Stopping(reason: StopReason),
        StopConfirmed, StopUnconfirmed, StillMoving, Refused(refusal: Refusal), RunStarted,
        RunEnded(reason: EndReason), GuardTripped(trip: Trip),
        Sinus(notice: sinus::Notice), Spc2200(notice: spc2200::Notice), Gim(notice: gim::Notice),
    }
}
