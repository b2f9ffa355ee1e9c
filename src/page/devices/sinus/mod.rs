//! What the SinusLeistungsSteller families share.

mod control_panel;
mod drive;
mod hand_back;
mod idle;
mod throttle_limit;
mod views;

use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_link::sinus::{Command, Detail, Mode, ThrottleLimit};
use motorbench_link::{self as link, Unit};
use motorbench_options::signal_range;
use motorbench_text::number::Range;
use motorbench_text::units::Conversion;
pub use views::SinusViews;

use crate::page::state::{Connection, Device};

/// A connection, seen as one of these controllers.
#[derive(Clone, Copy)]
pub struct Sinus {
    pub connection: Connection,
    pub device: Device,
    pub detail: Memo<Option<Detail>>,
    /// The mode in which Arm arms.
    mode: RwSignal<Mode>,
    /// Arm was pressed without an idle signal.
    missed_idle: RwSignal<bool>,
    throttle_limit: RwSignal<ThrottleLimit>,
}

impl Sinus {
    pub fn of(connection: Connection) -> Self {
        connection.edits.common_or(|| Self {
            connection,
            device: Device { connection, address: 0 },
            detail: Memo::new(move |_| match connection.status.detail.get()? {
                link::Detail::Sinus(detail) => Some(detail),
                _ => None,
            }),
            mode: RwSignal::new(Mode::Servo),
            missed_idle: RwSignal::new(false),
            throttle_limit: connection.protection.throttle_limit,
        })
    }

    /// What the control panel's speed is set in. `None` until the first status says so.
    fn panel_channel(self) -> Option<Channel> {
        Some(self.detail.get_untracked()?.panel?.scale.channel())
    }

    /// The signals within the throttle limit. `None` until the idle signal is known.
    fn signals(self) -> Option<Range> {
        let [min, max] = self.throttle_limit.get().signals(self.connection.setup.form.read().idle?);
        Some(Range { min, max, ..signal_range() })
    }

    /// The control panel's speeds within the throttle limit.
    fn speeds(self) -> Option<Range> {
        let scale = self.detail.get()?.panel?.scale;
        let (step, unit) = if scale.in_percent { (0.1, Unit::Percent) } else { (1.0, Unit::Rpm) };
        Some(Conversion::field_range(0.0, self.throttle_limit.get().of(scale.speed), step, unit))
    }

    /// Arm waits for the idle signal.
    fn wants_idle(self) -> bool {
        self.mode.get() == Mode::Servo && self.connection.setup.form.read().idle.is_none()
    }

    pub fn command(self, command: Command) {
        self.connection.command(link::Command::Sinus(command));
    }
}
