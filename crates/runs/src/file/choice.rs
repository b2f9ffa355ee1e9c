//! What the user is asked about a table's rows, and the answers.

use serde::{Deserialize, Serialize};

/// The user's answers about a table's rows. Where one is needed and missing, an error asks for it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RowChoice {
    pub hidden: Option<HiddenRows>,
    pub part: Option<Part>,
}

/// What becomes of the rows that a spreadsheet does not show.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum HiddenRows {
    Skip,
    Use,
}

/// Which rows make the run, in a log that has a row for each joint, wheel or device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Named(String),
    /// The rows are one plan after all.
    All,
}

/// The joints, wheels or devices that a log has rows of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parts {
    /// The title of the columns that tell the parts apart. `None` in the page's own export, whose
    /// names are `port:address`.
    pub title: Option<String>,
    /// The parts' names, in the file's order. The cells of several columns are joined by colons.
    pub names: Vec<String>,
}
