use motorbench_link::run::{Channel, Flaw};
use serde::{Deserialize, Serialize};

use super::choice::Parts;

/// Why a file gives no run.
///
/// Unless a variant says otherwise, its number is the row at fault, and its text is the cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("the run file cannot be used: {self:?}")]
pub enum FileError {
    TooLarge,
    TooManyRows,
    /// This many rows are left when those that change nothing are dropped.
    TooManyCorners(usize),
    WorkbookTooLarge,
    /// The workbook is damaged, or is some other kind of archive.
    WorkbookDamaged,
    /// Excel's format before 2007, in which it also wraps a workbook that has a password.
    WorkbookOldOrLocked,
    NoTable,
    /// Someone has to choose the sheet or the columns.
    Unclear,
    /// The setpoints are for another kind of device.
    OtherChannel(Channel),
    /// Someone has to choose whose rows make the run.
    SeveralParts(Parts),
    /// Someone has to say whether the hidden rows are part of the run.
    HiddenRows {
        count: usize,
        /// The numbers of the first few hidden rows.
        first: Vec<usize>,
    },
    /// Every row's cell for the setpoint is empty.
    EmptyColumn,
    /// A quotation mark would make one cell of what follows it.
    StrayQuote(usize),
    TooManyCells(usize),
    /// A decimal comma may have pushed a number into the column of notes.
    NumberAsNote(usize),
    /// Other setpoints have a unit in their cells, and the title has none.
    UnitMissing(usize, String),
    Missing(usize),
    /// A formula whose value the file does not hold, or has never calculated.
    Formula(usize),
    NotANumber(usize, String),
    AmbiguousNumber(usize, String),
    AmbiguousTime(usize, String),
    Flawed(usize, Flaw),
    TooManyJoints,
    /// No column names each row's joint.
    NoJointNames,
    /// This title has a joint's name, but no unit that the joint can follow.
    JointUnit(String),
    JointTwice(String),
    /// The error concerns only the joint of this name.
    OfJoint(String, Box<FileError>),
}

impl FileError {
    /// Names the joint, where the error would otherwise not say which is meant.
    pub(super) fn of(self, joint: &str) -> Self {
        match self {
            Self::EmptyColumn | Self::TooManyCorners(_) | Self::Flawed(..) => {
                Self::OfJoint(joint.into(), self.into())
            }
            other => other,
        }
    }

    /// Whether a [`RowChoice`](super::choice::RowChoice) answers this error.
    pub fn asks_for_rows(&self) -> bool {
        matches!(self, Self::SeveralParts(_) | Self::HiddenRows { .. })
    }
}
