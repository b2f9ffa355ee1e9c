//! Lets any family's driver and observer take the list's enums in place of their own types.

use super::list::build_for;
use super::{Asked, Command, Detail, Family, Heard, Profile, Register};
use crate::driver::{self, Context, Driver, FamilyDriver, FamilyObserver};
use crate::{Circumstances, ControllerState, Instant, Refusal};

pub(crate) trait AnyDriver: Driver {
    fn set_profile(&mut self, profile: Profile);
    /// Carries out one of the family's own commands.
    fn execute_any(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal>;
    fn inherit_any(&mut self, cx: &mut Context, controllers: &[ControllerState], detail: Detail);
    fn any_detail(&self) -> Detail;
}

impl<D: FamilyDriver<Setup: From<Profile>, Detail: Into<Detail>>> AnyDriver for D
where
    Command: Into<Option<D::Command>>,
    Detail: Into<Option<D::Detail>>,
{
    fn set_profile(&mut self, profile: Profile) {
        self.configure(profile.into());
    }

    fn execute_any(&mut self, cx: &mut Context, command: Command) -> Result<(), Refusal> {
        self.execute(cx, command.into().ok_or(Refusal::Unsupported)?)
    }

    fn inherit_any(&mut self, cx: &mut Context, controllers: &[ControllerState], detail: Detail) {
        if let Some(detail) = detail.into() {
            self.inherit(cx, controllers, detail);
        }
    }

    fn any_detail(&self) -> Detail {
        self.detail().into()
    }
}

/// Reads a recorded conversation with the decoders of the live one. It cannot send.
pub trait Observer {
    fn configure(&mut self, profile: Profile, known: &Circumstances);
    /// Call [`finish`](Self::finish) for the request before.
    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Asked;
    /// Returns the first thing that is heard, and how many bytes that took. Call it again with the rest.
    fn handle_received(&mut self, now: Instant, bytes: &[u8]) -> Option<(Heard, usize)>;

    /// Whether a request can be sent while a reply is still coming in.
    fn is_stream(&self) -> bool;
    /// `None` if the last request has been answered, or gets no reply.
    fn finish(&mut self, now: Instant) -> Option<Heard>;
}

impl<O: FamilyObserver<Setup: From<Profile>, Asked: Into<Asked>>> Observer for O
where
    Register: From<O::Register>,
{
    fn configure(&mut self, profile: Profile, known: &Circumstances) {
        FamilyObserver::configure(self, profile.into(), known);
    }

    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Asked {
        FamilyObserver::handle_sent(self, now, frame).map_or(Asked::Other, Into::into)
    }

    fn handle_received(&mut self, now: Instant, bytes: &[u8]) -> Option<(Heard, usize)> {
        let size = if O::IS_STREAM { 1 } else { bytes.len().max(1) };
        bytes.chunks(size).enumerate().find_map(|(index, piece)| {
            Some((FamilyObserver::handle_received(self, now, piece)?.widen(), (index + 1) * size))
        })
    }

    fn is_stream(&self) -> bool {
        O::IS_STREAM
    }

    fn finish(&mut self, now: Instant) -> Option<Heard> {
        FamilyObserver::finish(self, now).map(driver::Heard::widen)
    }
}

impl Profile {
    pub(crate) fn driver(self, now: Instant) -> Box<dyn AnyDriver> {
        fn build<D>(now: Instant, profile: Profile) -> Box<dyn AnyDriver>
        where
            D: FamilyDriver<Setup: From<Profile>> + AnyDriver + 'static,
        {
            Box::new(D::new(now, profile.into()))
        }
        build_for!(self.family, build::<Driver>(now, self))
    }

    pub fn observer(self) -> Box<dyn Observer> {
        fn build<O>(profile: Profile) -> Box<dyn Observer>
        where
            O: FamilyObserver<Setup: From<Profile>> + Observer + 'static,
        {
            Box::new(O::new(profile.into()))
        }
        build_for!(self.family, build::<Observer>(self))
    }
}
