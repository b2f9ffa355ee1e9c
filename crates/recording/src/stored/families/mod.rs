//! The twins of the list of families, and of what each adds to it.

mod geared;
mod gim;
mod sinus;
mod spc2200;

use motorbench_link as link;

use super::common::{EndReason, Fault, JointNotice, Refusal, StopReason, Trip};
use crate::stored::twins::Storable;
use crate::twins;

twins! {
    enum Family for link::Family { Sls, Slr, Spc2200, Gim, Gdz, Odrive }
    type Register, for link::Register {
        store: |register| match register {
            link::Register::Gim(own) => Register::Gim(own.store()),
            link::Register::Gdz(own) => Register::Gdz(own.store()),
        },
        restore: |register| match register {
            Register::Gim(own) => Storable::restore(own).map(link::Register::Gim),
            Register::Gdz(own) => Storable::restore(own).map(link::Register::Gdz),
        },
    }
    enum Notice for link::Notice {
        Answering, FellSilent, PortLost, PortBack, Detected(family: Family), NotHeard(id: u16),
        FaultRaised(fault: Fault), FaultCleared(fault: Fault), Armed, Stopping(reason: StopReason),
        StopConfirmed, StopUnconfirmed, StillMoving, Refused(refusal: Refusal), RunStarted,
        RunEnded(reason: EndReason), GuardTripped(trip: Trip), LeadingIn { millis: u32 },
        Joint(notice: JointNotice),
        Sinus(notice: sinus::Notice), Spc2200(notice: spc2200::Notice), Gim(notice: gim::Notice),
        Geared(notice: geared::Notice),
    }
}

#[derive(serde::Serialize, serde::Deserialize)]
pub enum Register {
    Gdz(String),
    #[serde(untagged)]
    Gim(gim::Register),
}
