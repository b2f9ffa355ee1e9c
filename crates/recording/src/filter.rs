use motorbench_link::Heard;
use strum::{EnumCount, VariantArray};

use crate::{Row, Said};

/// Which rows of the traffic are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, VariantArray)]
pub enum Filter {
    All,
    Sent,
    Received,
    /// Whatever is sent and is no mere read.
    Commands,
    Errors,
}

impl Filter {
    pub fn passes(self, row: &Row) -> bool {
        match (self, &row.said) {
            (Self::All, _) | (Self::Sent, Said::Request(_)) | (Self::Received, Said::Reply(_)) => {
                true
            }
            (Self::Commands, Said::Request(asked)) => !asked.is_read(),
            (Self::Errors, Said::Reply(heard)) => {
                matches!(heard, Some(Heard::Failed(_) | Heard::Missed { .. } | Heard::Declined(_)))
            }
            _ => false,
        }
    }
}
