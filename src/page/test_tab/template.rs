use std::f64::consts::FRAC_PI_6;

use leptos::prelude::*;
use motorbench_link::run::Channel;
use motorbench_link::{Family, Reading, Unit};
use motorbench_runs::{Shape, Template, TemplateFields};
use motorbench_text::describe::run as describe;
use motorbench_text::number::Range;
use motorbench_text::t;
use strum::VariantArray;

use super::range::any_number;
use crate::page::devices;
use crate::page::state::Device;
use crate::page::widgets::{Button, Choice, Hindrance, NumberField};

/// From rest to a gentle setpoint. Without a confirmed idle signal, rest is not known.
fn usual_ends(device: Device, family: Family, channel: Channel) -> [Option<f64>; 2] {
    let span = match channel {
        Channel::Signal => 200.0,
        Channel::Speed => devices::views(family).gentle_speed(),
        Channel::SpeedShare | Channel::Step => 20.0,
        Channel::Torque => 0.1,
        Channel::Position => FRAC_PI_6,
    };
    // A shaft that is turning has no rest yet.
    let rest = device.preview(channel).rest.or_else(|| {
        let is_position = channel == Channel::Position;
        untrack(|| device.connection.values.live(device.address, Reading::Position))
            .filter(|_| is_position)
    });
    [rest, rest.map(|rest| rest + span)]
}

fn usual_fields(device: Device, family: Family) -> TemplateFields {
    let prepared = device.preparation().draft.read_untracked().as_ref().map(|draft| draft.channel);
    let channel = prepared.unwrap_or(family.channels()[0]);
    let [from, to] = usual_ends(device, family, channel);
    let (seconds, levels, repeats) = (Some(3.0), Some(5.0), Some(1.0));
    TemplateFields { channel, shape: Shape::Staircase, from, to, seconds, levels, repeats }
}

/// Until the user touches them, they start from wherever rest is.
pub fn fields(device: Device, family: Family) -> Memo<TemplateFields> {
    let template = device.preparation().template;
    Memo::new(move |earlier: Option<&TemplateFields>| match (template.get(), earlier) {
        (Some(fields), _) => fields,
        // A position's rest moves with the run.
        (None, Some(earlier)) if device.is_in_run() => *earlier,
        (None, _) => usual_fields(device, family),
    })
}

#[component]
pub fn TemplateForm(
    device: Device,
    family: Family,
    fields: Memo<TemplateFields>,
    #[prop(into)] on_made: Callback<()>,
) -> impl IntoView {
    let run = device.preparation();
    let (channel, shape) =
        (Memo::new(move |_| fields.get().channel), Memo::new(move |_| fields.get().shape));
    let change = move |edit: &dyn Fn(&mut TemplateFields)| {
        let mut changed = fields.get_untracked();
        edit(&mut changed);
        if changed != fields.get_untracked() {
            run.change_template(changed);
        }
    };
    let choose_channel = move |channel| {
        let [from, to] = untrack(|| usual_ends(device, family, channel));
        change(&|fields| *fields = TemplateFields { channel, from, to, ..*fields });
    };
    let make = move || {
        run.make(fields.get_untracked());
        on_made.run(());
    };
    let field = move |label, range: Range, place: fn(&mut TemplateFields) -> &mut Option<f64>| {
        view! {
            <NumberField
                label
                range
                value=Memo::new(move |_| *place(&mut fields.get()))
                on_apply=move |number: f64| change(&|fields| *place(fields) = Some(number))
                on_clear=move || change(&|fields| *place(fields) = None)
            />
        }
    };
    let numbers = move || {
        let (shape, setpoint) = (shape.get(), any_number(channel.get().unit()));
        let time = match shape {
            Shape::Staircase | Shape::Step => t!("run-per-level"),
            Shape::Ramp | Shape::Hold => t!("run-length"),
            Shape::Sine => t!("run-period"),
        };
        view! {
            {(shape != Shape::Hold)
                .then(|| field(t!("run-from"), setpoint, |fields| &mut fields.from))}
            {field(
                if shape == Shape::Hold { t!("run-level") } else { t!("run-to") },
                setpoint,
                |fields| &mut fields.to,
            )}
            {(shape == Shape::Staircase)
                .then(|| field(
                    t!("run-levels"),
                    Range::whole(2, Template::MOST_LEVELS, Unit::None),
                    |fields| &mut fields.levels,
                ))}
            {field(
                time,
                Range::continuous(0.05, 3600.0, 0.01, Unit::Second),
                |fields| &mut fields.seconds,
            )}
            {field(
                t!("run-repeats"),
                Range::whole(1, Template::MOST_REPEATS, Unit::None),
                |fields| &mut fields.repeats,
            )}
        }
    };
    let channels = family
        .channels()
        .iter()
        .map(|channel| (*channel, describe::channel(*channel).into()))
        .collect();
    let shapes =
        Shape::VARIANTS.iter().map(|&shape| (shape, describe::shape(shape).into())).collect();
    view! {
        {(family.channels().len() > 1)
            .then(|| {
                view! {
                    <Choice
                        label=t!("run-channel")
                        options=channels
                        chosen=move || Some(channel.get())
                        on_choose=choose_channel
                    />
                }
            })}
        <Choice
            label=t!("run-template")
            options=shapes
            chosen=move || Some(shape.get())
            on_choose=move |shape| change(&|fields| fields.shape = shape)
        />
        <div class="row">
            {numbers}
            <Button
                label=t!("run-make")
                hindrance=Hindrance::when(
                    move || fields.get().draft().is_none(),
                    t!("why-no-value"),
                )
                on_press=make
            />
        </div>
    }
}
