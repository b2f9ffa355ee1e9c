//! Test runs on the page's side: making plans, and measuring what comes of them.

mod cell;
mod column;
mod departure;
mod draft;
pub mod figure;
mod file;
mod outcome;
mod response;
mod table;
mod template;

pub use departure::Departure;
pub use draft::{Draft, Row};
pub use file::{FileError, LARGEST_FILE};
pub use outcome::{Outcome, Plateau, Tally};
pub use response::Response;
pub use template::{Shape, Template, TemplateFields};
