//! The dashboard that the SinusLeistungsSteller families share.

mod control_panel;
mod drive;
mod throttle_limit;

pub use drive::IdleField;
use leptos::prelude::*;
use motorbench_link::sinus::{Command, Detail, Reset, ServoSignal, ThrottleLimit, Write};
use motorbench_link::{self as link, DriveState, Reading, Unit};
use motorbench_text::form::signal_range;
use motorbench_text::number::Range;
use motorbench_text::t;

use crate::page::monitor::{DemoCard, Events, Faults, Lanes, Readings};
use crate::page::state::Connection;
use crate::page::support::LineCard;
use crate::page::widgets::{Card, Confirm};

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
        let detail = Memo::new(move |_| {
            let link::Detail::Sinus(detail) = connection.status.detail.get()? else { return None };
            Some(detail)
        });
        let cannot_write = Memo::new(move |_| {
            !connection.status.is_answering(0)
                || connection.status.drive.get() > DriveState::Stopped
        });
        let throttle_limit =
            Memo::new(move |_| connection.setup.form.read().profile.throttle_limit);
        Self { connection, detail, cannot_write, throttle_limit }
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
) -> impl IntoView {
    let sinus = Sinus::new(connection);
    let reset = move |reset| move || sinus.command(Command::Write(Write::Reset(reset)));
    let two_phase = move || sinus.detail.get().is_some_and(|detail| detail.two_phase_pwm);
    view! {
        <div class="dashboard">
            <div class="column">
                <div class="stack first">
                    {notes} <Readings values=connection.values readings=main class="large" />
                    <Readings values=connection.values readings=further class="small" />
                    <Card title=t!("faults-title") class="inline">
                        <Faults status=connection.status />
                        {move || {
                            two_phase()
                                .then(|| view! { <p class="hint">{t!("sinus-two-phase-pwm")}</p> })
                        }}
                    </Card>
                </div>
                <div class="card">
                    <Lanes connection readings=CHARTED />
                </div>
                <Events log=connection.events />
                <LineCard connection />
                <p class="hint">{doubts}</p>
            </div>
            <div class="column">
                <drive::Drive sinus />
                <DemoCard port=connection.port />
                <Card title=t!(
                    "sinus-controller"
                )>
                    {children()} <div class="buttons live">
                        <Confirm
                            label=t!("sinus-clear-errors")
                            confirm=t!("sinus-clear-errors-confirm")
                            consequence=t!("sinus-clear-errors-consequence")
                            disabled=sinus.cannot_write
                            on_confirm=reset(Reset::ClearErrors)
                        />
                        <Confirm
                            label=t!("sinus-reboot")
                            confirm=t!("sinus-reboot-confirm")
                            consequence=t!("sinus-reboot-consequence")
                            disabled=sinus.cannot_write
                            on_confirm=reset(Reset::Reboot)
                        />
                    </div>
                    <p class="hint live">
                        {move || {
                            (connection.status.drive.get() == DriveState::Armed)
                                .then(|| t!("refusal-while-armed"))
                        }}
                    </p>
                </Card>
            </div>
        </div>
    }
}
