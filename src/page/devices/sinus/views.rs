use leptos::prelude::*;
use motorbench_link::Reading::{self, CurrentQ, Speed, Temperature, Voltage};
use motorbench_link::run::Channel;
use motorbench_link::sinus::{Command, Mode, Reset, Write};
use motorbench_options::Form;
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use super::Sinus;
use super::drive::{Drive, More};
use super::hand_back::Disconnect;
use super::idle::IdleField;
use crate::page::devices::descriptor::{FamilyViews, Portrait};
use crate::page::drive::unless_idle;
use crate::page::monitor::ReadingSet;
use crate::page::state::{Connection, Device, Machine};
use crate::page::widgets::{Card, Confirm, NoteWhile};

/// What tells the SLS and the SLR apart.
#[derive(Clone, Copy)]
pub struct SinusViews {
    pub portrait: fn() -> Portrait,
    pub options: fn(RwSignal<Form>) -> AnyView,
    pub further: &'static [Reading],
    pub doubts: fn() -> &'static str,
    /// Whether the form lacks what `question` asks for.
    pub has_question: fn(&Form) -> bool,
    pub question: fn(Sinus) -> AnyView,
    pub notes: Option<fn(Sinus) -> AnyView>,
    pub settings: fn(Sinus) -> AnyView,
}

impl FamilyViews for SinusViews {
    fn portrait(&self) -> Portrait {
        (self.portrait)()
    }

    fn options(&self, form: RwSignal<Form>) -> AnyView {
        view! {
            {(self.options)(form)}
            <IdleField form />
        }
        .into_any()
    }

    fn readings(&self) -> ReadingSet {
        ReadingSet {
            key: &[Speed, Voltage, CurrentQ, Temperature],
            further: self.further,
            charted: &[Speed, CurrentQ, Voltage],
            fine: false,
        }
    }

    fn gentle_speed(&self) -> f64 {
        1000.0
    }

    fn doubts(&self) -> &'static str {
        (self.doubts)()
    }

    fn disconnect(&self, connection: Connection) -> Option<AnyView> {
        Some(view! { <Disconnect sinus=Sinus::of(connection) /> }.into_any())
    }

    fn cannot_arm(&self, device: Device, channel: Channel, _: Machine) -> Option<String> {
        let sinus = Some(Sinus::of(device.connection)).filter(|_| channel == Channel::Signal)?;
        match device.connection.setup.form.read().idle {
            None => Some(t!("joints-needs-idle").into()),
            Some(_) => sinus.idle_doubt().map(|_| t!("joints-idle-doubted").into()),
        }
    }

    fn arm(&self, device: Device, channel: Channel) {
        Sinus::of(device.connection).arm(channel, false);
    }

    fn drive(&self, device: Device) -> AnyView {
        let (sinus, has_question) = (Sinus::of(device.connection), self.has_question);
        let has_other_question =
            Memo::new(move |_| has_question(&device.connection.setup.form.read()));
        view! { <Drive sinus has_other_question /> }.into_any()
    }

    fn more(&self, device: Device) -> Option<AnyView> {
        Some(view! { <More sinus=Sinus::of(device.connection) /> }.into_any())
    }

    /// One question at a time: once Arm has asked for the idle signal, this one waits.
    fn question(&self, device: Device) -> Option<AnyView> {
        let (sinus, Self { has_question, question, .. }) = (Sinus::of(device.connection), *self);
        let is_due = move || {
            has_question(&device.connection.setup.form.read())
                && !(sinus.missed_idle.get() && sinus.wants_idle())
        };
        Some(view! { <Show when=is_due>{untrack(|| question(sinus))}</Show> }.into_any())
    }

    fn notes(&self, connection: Connection) -> AnyView {
        let sinus = Sinus::of(connection);
        let doubted = move || {
            let detail = sinus.detail.get().filter(|detail| detail.held != Some(Mode::Panel))?;
            let idle = detail
                .doubted_idle
                .filter(|idle| connection.setup.form.read().idle == Some(*idle))?;
            Some(t!("sinus-idle-doubted", width = idle.get()).into())
        };
        let given_up =
            move || Some(describe::sinus::wrong_idle(sinus.detail.get()?.wrong_idle?).into());
        let source = Signal::derive(move || connection.setup.source([]));
        view! {
            <NoteWhile tone=Tone::Danger source says=doubted />
            <NoteWhile tone=Tone::Danger source says=given_up />
            {self.notes.map(|notes| notes(sinus))}
        }
        .into_any()
    }

    fn clear_faults(&self, device: Device) -> AnyView {
        let sinus = Sinus::of(device.connection);
        let is_two_phase = move || sinus.detail.get().is_some_and(|detail| detail.two_phase_pwm);
        view! {
            <Confirm
                label=t!("faults-clear")
                confirm=t!("sinus-clear-errors-confirm")
                consequence=t!("sinus-clear-errors-consequence")
                hindrance=unless_idle(device)
                on_confirm=move || sinus.command(Command::Write(Write::Reset(Reset::ClearErrors)))
            />
            <p class="hint whole">{move || is_two_phase().then(|| t!("sinus-two-phase-pwm"))}</p>
        }
        .into_any()
    }

    fn settings(&self, device: Device) -> AnyView {
        let sinus = Sinus::of(device.connection);
        view! {
            {(self.settings)(sinus)}
            <Show when=move || !device.connection.port.is_replay()>
                <Card title=t!("sinus-service")>
                    <div class="buttons">
                        <Confirm
                            label=t!("sinus-reboot")
                            confirm=t!("sinus-reboot-confirm")
                            consequence=t!("sinus-reboot-consequence")
                            hindrance=unless_idle(device)
                            on_confirm=move || {
                                sinus.command(Command::Write(Write::Reset(Reset::Reboot)))
                            }
                        />
                    </div>
                    <p class="hint">{t!("sinus-service-hint")}</p>
                </Card>
            </Show>
        }
        .into_any()
    }
}
