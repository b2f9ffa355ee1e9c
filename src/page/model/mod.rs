//! The page's logic that needs no browser.

pub mod adapter;
pub mod documents;
pub mod frame;
pub mod gear_ratios;
pub mod gim_limits;
pub mod setups;
pub mod slider;
pub mod unfinished;
