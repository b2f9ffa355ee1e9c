//! The pulse width at which the motor stands. It cannot be read, so the user has to name it.

use leptos::prelude::*;
use motorbench_link::ServoSignal;
use motorbench_link::sinus::Command;
use motorbench_options::{Form, signal_range};
use motorbench_text::t;

use super::Sinus;
use crate::page::drive::while_armed;
use crate::page::model::documents::Answers;
use crate::page::state::{Connections, Stored};
use crate::page::widgets::{Button, Hindrance, NumberField};

#[component]
pub fn IdleField(form: RwSignal<Form>, #[prop(optional)] hindrance: Hindrance) -> impl IntoView {
    view! {
        <NumberField
            label=t!("sinus-idle")
            range=signal_range()
            value=Memo::new(move |_| form.read().idle.map(|idle| f64::from(idle.get())))
            on_apply=move |width: f64| form.write().idle = ServoSignal::nearest(width).ok()
            on_clear=move || form.write().idle = None
            hindrance
        />
    }
}

impl Sinus {
    /// A motor that is being held gets the idle signal that the form has now.
    fn send_idle(self) {
        let held = self.detail.get_untracked().and_then(|detail| detail.idle);
        let wanted = self.connection.setup.form.read_untracked().idle;
        if let Some((idle, _)) = wanted.zip(held).filter(|(wanted, held)| wanted != held) {
            self.command(Command::SetIdle(idle));
        }
    }

    fn choose_idle(self, idle: Option<ServoSignal>) {
        self.connection.setup.form.write().idle = idle;
        self.send_idle();
    }
}

/// The field on a drive card. It follows each key, but the motor gets only a finished entry.
#[component]
pub fn IdleInUse(sinus: Sinus) -> impl IntoView {
    let form = sinus.connection.setup.form;
    let wrong = Memo::new(move |_| sinus.detail.get()?.wrong_idle);
    Effect::new(move || {
        if let Some(wrong) = wrong.get().filter(|it| form.read_untracked().idle == Some(it.signal))
        {
            form.write().idle = wrong.replacement;
        }
    });
    view! {
        <IdleField
            form
            hindrance=while_armed(sinus.device)
            on:keydown=move |event| {
                if event.key() == "Enter" {
                    sinus.send_idle()
                }
            }
            on:focusout=move |_| {
                if wrong.try_get_untracked().is_some() {
                    sinus.send_idle()
                }
            }
        />
    }
}

/// It waits for its turn after the other question, unless Arm has been pressed.
#[component]
pub fn IdleQuestion(sinus: Sinus, has_other_question: Memo<bool>) -> impl IntoView {
    let connections: Connections = expect_context();
    let is_due = Memo::new(move |_| {
        sinus.wants_idle() && (sinus.missed_idle.get() || !has_other_question.get())
    });
    // Going away would pull another card's Arm under the pointer, so it keeps its room for now.
    let has_room = Memo::new(move |had_room: Option<&bool>| {
        is_due.get()
            || (had_room == Some(&true) && connections.any_armed() && connections.has_several.get())
    });
    let live =
        Memo::new(move |_| sinus.detail.get()?.idle_offer.filter(|_| sinus.device.is_answering()));
    let remembered = untrack(|| Stored::<Answers>::open(false).with(|answers| answers.idle));
    let remembered = Memo::new(move |_| {
        let wrong = sinus.detail.get().and_then(|detail| detail.wrong_idle);
        remembered.filter(|idle| wrong.is_none_or(|wrong| wrong.signal != *idle))
    });
    let offer_remembered = move |idle: ServoSignal| {
        let label = t!("sinus-idle-remembered", width = idle.get());
        view! { <Button label ignores_fields=true on_press=move || sinus.choose_idle(Some(idle)) /> }
    };
    let live_label = Signal::derive(move || match live.get() {
        Some(live) => t!("sinus-idle-suggestion", width = live.get()),
        None => t!("sinus-idle-no-suggestion").into(),
    });
    view! {
        <Show when=move || has_room.get()>
            <div class="question" class:answered=move || !is_due.get()>
                <strong>{t!("sinus-idle-question")}</strong>
                <p>{t!("sinus-idle-advice")}</p>
                <div class="buttons">
                    {move || remembered.get().map(offer_remembered)}
                    <Button
                        label=live_label
                        ignores_fields=true
                        hindrance=Hindrance::when(
                            move || live.read().is_none(),
                            t!("why-no-idle-offer"),
                        )
                        on_press=move || sinus.choose_idle(live.get_untracked())
                    />
                </div>
            </div>
        </Show>
    }
}
