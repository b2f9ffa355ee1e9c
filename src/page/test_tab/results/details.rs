//! What belongs to one result alone.

use leptos::prelude::*;
use motorbench_export::results_csv;
use motorbench_link::Family;
use motorbench_link::run::Channel;
use motorbench_runs::{Draft, Label};
use motorbench_text::describe::{results, run};
use motorbench_text::t;

use crate::page::state::{Device, Preferences, Results};
use crate::page::test_tab::figure::TrackingFacts;
use crate::page::test_tab::file::Opening;
use crate::page::widgets::{Button, Hindrance, download, with_byte_order_mark};

#[component]
pub fn Details(number: u32, target: Option<(Device, Family)>) -> impl IntoView {
    let all: Results = expect_context();
    let preferences: Preferences = expect_context();
    let label = Memo::new(move |_| all.label(number));
    let text = move |pick: fn(Label) -> String| move || label.get().map(pick).unwrap_or_default();
    let early_end = Memo::new(move |_| all.with_outcome(number, run::early_end)?);
    let unread = Hindrance::when(
        move || all.with_outcome(number, |_| ()).is_none(),
        t!("results-not-loaded"),
    );
    let export = move || {
        let name = &label.get()?.name;
        let csv = all.with_outcome(number, |outcome| {
            results_csv(&[(name, outcome)], preferences.dialect())
        })?;
        download(&t!("results-file-name", name, number), &with_byte_order_mark(&csv));
        Some(())
    };
    let fits = |(_, family): &(_, Family)| {
        label.get_untracked().is_some_and(|label| family.channels().contains(&label.channel))
    };
    let load_plan = target.filter(fits).map(|(device, _)| {
        let load = move || {
            let (plan, settling) = all
                .with_outcome(number, |outcome| (outcome.plan.clone(), outcome.settling_seconds))?;
            Opening::of(device).dismiss();
            let draft = Draft::new(plan.channel(), plan.points().into());
            device.preparation().open_with_skip(label.get()?.name, draft, Some(settling));
            Some(())
        };
        view! {
            <Button
                label=t!("results-load-plan")
                hindrance=unread.or_when(move || device.is_in_run(), t!("why-running"))
                on_press=move || _ = untrack(load)
            />
        }
    });
    let title = text(|label| results::name(&label));
    view! {
        <div
            class="stack result"
            role="group"
            aria-label=move || t!("results-details", name = title())
        >
            <div class="row">
                <label class="field grow">
                    <span>{t!("results-name", number)}</span>
                    <input
                        class="text"
                        maxlength=Label::LONGEST_NAME
                        prop:value=text(|label| label.name)
                        on:input=move |event| {
                            let name = event_target_value(&event);
                            all.edit_label(number, move |label| label.name.clone_from(&name))
                        }
                    />
                </label>
                <label class="field grow remark">
                    <span>{t!("results-note")}</span>
                    <input
                        class="text"
                        maxlength=Label::LONGEST_NOTE
                        prop:value=text(|label| label.note)
                        on:input=move |event| {
                            let note = event_target_value(&event);
                            all.edit_label(number, move |label| label.note.clone_from(&note))
                        }
                    />
                </label>
                <Button
                    label=t!("results-export")
                    hindrance=unread
                    on_press=move || _ = untrack(export)
                />
                {load_plan}
            </div>
            <Show when=move || {
                label.read().as_ref().is_some_and(|it| it.channel == Channel::Position)
            }>
                <TrackingFacts number=Some(number) />
            </Show>
            <p class="hint">{early_end}</p>
        </div>
    }
}
