//! A panel for each device family.

mod gim;
mod sinus;
mod slr;
mod sls;
mod spc2200;

use motorbench::form::Form;
use motorbench_link::Family;
use motorbench_sim::Model;

use super::model::Connection;
use crate::ui::lean::prelude::*;

pub struct Panel {
    /// Its part of the form on the first screen.
    pub options: fn(RwSignal<Form>) -> AnyView,
    pub dashboard: fn(Connection) -> AnyView,
    /// Picks the simulator, and fills in what is known about it.
    pub demo: fn(&mut Form) -> Model,
}

pub fn panel(family: Family) -> Panel {
    match family {
        Family::Sls => sls::PANEL,
        Family::Slr => slr::PANEL,
        Family::Spc2200 => spc2200::PANEL,
        Family::Gim => gim::PANEL,
    }
}
