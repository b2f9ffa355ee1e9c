//! What the user says before connecting. The page's links, the command and `host` share its names.
//!
//! ```
//! use motorbench_options::Form;
//!
//! let mut form = Form::default();
//! let complaints = form.fill(|name| (name == "via").then(|| "SLCAN".into()));
//! assert_eq!(complaints, []);
//! assert_eq!(form.query(), "device=gim&via=slcan&bitrate=500000");
//! ```

mod complaint;
mod demo;
mod form;

pub use complaint::{Complaint, Remedy};
pub use demo::simulator;
pub use form::{
    Form, baud_range, beta_range, gear_range, id_range, r25_range, rate_range, signal_range,
};
