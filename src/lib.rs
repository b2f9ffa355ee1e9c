//! What runs in the browser: the page, and the worker that owns the ports.
//!
//! Native builds have only the modules that need no browser, so that those are quick to test.

pub mod page;
pub mod site;
pub mod worker;
