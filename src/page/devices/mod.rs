//! What each family of devices adds to the page.

mod descriptor;
mod gim;
mod sinus;
mod slr;
mod sls;
mod spc2200;

use descriptor::FamilyViews;
use motorbench_link::Family;

pub fn views(family: Family) -> FamilyViews {
    match family {
        Family::Sls => sls::VIEWS,
        Family::Slr => slr::VIEWS,
        Family::Spc2200 => spc2200::VIEWS,
        Family::Gim => gim::VIEWS,
    }
}
