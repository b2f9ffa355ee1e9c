use super::{Announcement, Context};
use crate::{Address, Refusal};

/// Why a command was not carried out: for a reason that all families share, or for one of its own.
pub(crate) enum Objection<Notice> {
    Common(Refusal),
    Own(Notice),
}

impl<Notice, T: Into<Refusal>> From<T> for Objection<Notice> {
    fn from(refusal: T) -> Self {
        Self::Common(refusal.into())
    }
}

impl<Notice: Announcement> Objection<Notice> {
    /// Announces an objection of the family's own, and passes any other on.
    pub fn raise(self, cx: &mut Context, address: Option<Address>) -> Result<(), Refusal> {
        match self {
            Self::Common(refusal) => return Err(refusal),
            Self::Own(notice) => cx.notify(address, notice),
        }
        Ok(())
    }
}
