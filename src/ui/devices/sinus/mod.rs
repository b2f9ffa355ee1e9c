//! The dashboard that the SinusLeistungsSteller families share.

mod control_panel;
mod drive;
mod throttle_limit;

pub use drive::IdleField;
use motorbench::form::signal_range;
use motorbench::number::Range;
use motorbench::text::{self, sinus as t};
use motorbench_link::sinus::{Command, Detail, Reset, ServoSignal, ThrottleLimit, Write};
use motorbench_link::{self as link, DriveState, Reading};

use crate::ui::lean::prelude::*;
use crate::ui::model::Connection;
use crate::ui::monitor::{Chart, DemoCard, Events, Faults, LineCard, Readings};
use crate::ui::widgets::{Card, Confirm};

const CHARTED: &[Reading] = &[Reading::Speed, Reading::CurrentQ, Reading::Voltage];

/// The simulators are set up one-way.
pub fn demo_idle() -> Option<ServoSignal> {
    ServoSignal::new(1000).ok()
}

/// A connection, seen as one of these controllers.
#[derive(Clone, Copy)]
pub struct Sinus {
    pub connection: Connection,
    pub detail: Memo<Option<Detail>>,
    pub cannot_write: Memo<bool>,
    throttle_limit: Memo<ThrottleLimit>,
}

impl Sinus {
    pub fn new(connection: Connection) -> Self {
        let detail = Memo::new(move || {
            let link::Detail::Sinus(detail) = connection.detail.get()? else { return None };
            Some(detail)
        });
        let cannot_write = Memo::new(move || {
            !connection.is_answering(0) || connection.drive.get() > DriveState::Stopped
        });
        let throttle_limit = Memo::new(move || connection.form.read().profile.throttle_limit);
        Self { connection, detail, cannot_write, throttle_limit }
    }

    /// The signals within the throttle limit. `None` until the idle signal is known.
    fn signals(self) -> Option<Range> {
        let [min, max] = self.throttle_limit.get().signals(self.connection.form.read().idle?);
        Some(Range { min, max, ..signal_range() })
    }

    /// The control panel's speeds within the throttle limit.
    fn speeds(self) -> Option<Range> {
        let scale = self.detail.get()?.panel?.scale;
        let (step, unit) = if scale.in_percent { (0.1, "%") } else { (1.0, "rpm") };
        Some(Range::continuous(0.0, self.throttle_limit.get().of(scale.speed), step, unit))
    }

    pub fn command(self, command: Command) {
        self.connection.command(link::Command::Sinus(command));
    }
}

/// `notes` go above the readings, and `children` among the controller's settings.
#[component]
pub fn Dashboard(
    connection: Connection,
    main: &'static [Reading],
    further: &'static [Reading],
    notes: AnyView,
    doubts: &'static str,
    children: Children,
) -> AnyView {
    let sinus = Sinus::new(connection);
    let reset = move |reset| move || sinus.command(Command::Write(Write::Reset(reset)));
    let two_phase = move || sinus.detail.get().is_some_and(|detail| detail.two_phase_pwm);
    view! {
        <div class="dashboard">
            <div class="column">
                <div class="stack first">
                    {notes}
                    <Readings connection readings=main class="large" />
                    <Readings connection readings=further class="small" />
                    <Card title=text::faults::title() class="inline">
                        <Faults connection />
                        {move || two_phase().then(|| view! { <p class="hint">{t::two_phase_pwm()}</p> })}
                    </Card>
                </div>
                <div class="card"><Chart connection readings=CHARTED /></div>
                <Events connection />
                <LineCard connection />
                <p class="hint">{doubts}</p>
            </div>
            <div class="column">
                <drive::Drive sinus />
                <DemoCard connection />
                <Card title=t::controller()>
                    {children()}
                    <div class="buttons live">
                        <Confirm
                            label=t::clear_errors()
                            confirm=t::clear_errors_confirm()
                            consequence=t::clear_errors_consequence()
                            disabled=sinus.cannot_write
                            on_confirm=reset(Reset::ClearErrors)
                        />
                        <Confirm
                            label=t::reboot()
                            confirm=t::reboot_confirm()
                            consequence=t::reboot_consequence()
                            disabled=sinus.cannot_write
                            on_confirm=reset(Reset::Reboot)
                        />
                    </div>
                    <p class="hint live">{move || (connection.drive.get() == DriveState::Armed).then(text::refusal::while_armed)}</p>
                </Card>
            </div>
        </div>
    }
}
