//! What each family of devices adds to the page.

mod descriptor;
mod gim;
mod sinus;
mod slr;
mod sls;
mod spc2200;

pub use descriptor::{Cabling, FamilyViews, Portrait};
use motorbench_link::Family;

pub fn views(family: Family) -> &'static dyn FamilyViews {
    match family {
        Family::Sls => &sls::SLS,
        Family::Slr => &slr::SLR,
        Family::Spc2200 => &spc2200::Spc2200,
        Family::Gim => &gim::Gim(Family::Gim),
        Family::Gdz => &gim::Gim(Family::Gdz),
        Family::Odrive => &gim::Gim(Family::Odrive),
    }
}
