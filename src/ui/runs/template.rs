use motorbench::describe::{results, run as describe};
use motorbench::number::Range;
use motorbench::runs::{Shape, Template, TemplateFields};
use motorbench::text::run as t;
use motorbench_link::Family;
use motorbench_link::run::Channel;

use super::any_number;
use crate::ui::lean::prelude::*;
use crate::ui::model::Connection;
use crate::ui::widgets::{NumberField, choice};

/// From rest to a gentle setpoint. Without a confirmed idle signal, rest is not known.
fn usual_ends(connection: Connection, family: Family, channel: Channel) -> [Option<f64>; 2] {
    let span = match channel {
        Channel::Signal => 200.0,
        Channel::Speed if family == Family::Gim => 20.0,
        Channel::Speed => 1000.0,
        Channel::SpeedShare | Channel::Step => 20.0,
        Channel::Torque => 0.1,
        Channel::Position => 0.5,
    };
    let rest = untrack(|| connection.rest_of(channel));
    [rest, rest.map(|rest| rest + span)]
}

fn usual_fields(connection: Connection, family: Family) -> TemplateFields {
    let prepared = connection.run.draft.read_untracked().as_ref().map(|draft| draft.channel);
    let channel = prepared.unwrap_or(family.channels()[0]);
    let [from, to] = usual_ends(connection, family, channel);
    let (seconds, levels, repeats) = (Some(3.0), Some(5.0), Some(1.0));
    TemplateFields { channel, shape: Shape::Staircase, from, to, seconds, levels, repeats }
}

#[component]
pub fn TemplateForm(
    connection: Connection,
    family: Family,
    #[prop(into)] on_made: Callback<()>,
) -> AnyView {
    let (run, usual) = (connection.run, usual_fields(connection, family));
    let fields = Memo::new(move || run.template.get().unwrap_or(usual));
    let (channel, shape) =
        (Memo::new(move || fields.get().channel), Memo::new(move || fields.get().shape));
    let change = move |edit: &dyn Fn(&mut TemplateFields)| {
        let mut changed = fields.get_untracked();
        edit(&mut changed);
        if changed != fields.get_untracked() {
            run.change_template(changed);
        }
    };
    let choose_channel = move |channel| {
        let [from, to] = usual_ends(connection, family, channel);
        change(&|fields| *fields = TemplateFields { channel, from, to, ..*fields });
    };
    let make = move |_| {
        run.make(fields.get_untracked());
        on_made.run(());
    };
    let field = move |label, range: Range, place: fn(&mut TemplateFields) -> &mut Option<f64>| {
        view! {
            <NumberField
                label
                range
                value=Memo::new(move || *place(&mut fields.get()))
                on_apply=move |number: f64| change(&|fields| *place(fields) = Some(number))
                on_clear=move || change(&|fields| *place(fields) = None)
            />
        }
    };
    let numbers = move || {
        let (shape, setpoint) = (shape.get(), any_number(channel.get().unit()));
        let time = match shape {
            Shape::Staircase | Shape::Step => t::per_level(),
            Shape::Ramp | Shape::Hold => t::length(),
            Shape::Sine => t::period(),
        };
        view! {
            {(shape != Shape::Hold).then(|| field(t::from(), setpoint, |fields| &mut fields.from))}
            {field(if shape == Shape::Hold { t::level() } else { t::to() }, setpoint, |fields| &mut fields.to)}
            {(shape == Shape::Staircase).then(|| field(t::levels(), Range::whole(2, Template::MOST_LEVELS, ""), |fields| &mut fields.levels))}
            {field(time, Range::continuous(0.05, 3600.0, 0.01, "s"), |fields| &mut fields.seconds)}
            {field(t::repeats(), Range::whole(1, Template::MOST_REPEATS, ""), |fields| &mut fields.repeats)}
        }
    };
    let channels = family
        .channels()
        .iter()
        .map(|channel| (*channel, results::title(describe::channel(*channel), channel.unit())));
    let shapes = Shape::ALL.map(|shape| (shape, describe::shape(shape).into()));
    view! {
        {(family.channels().len() > 1).then(|| choice(t::channel(), channels.collect(), move || Some(channel.get()), false.into(), choose_channel))}
        {choice(t::template(), shapes.into(), move || Some(shape.get()), false.into(), move |shape| change(&|fields| fields.shape = shape))}
        <div class="row">
            {numbers}
            <button disabled=move || fields.get().draft().is_none() on:click=make>{t::make()}</button>
        </div>
    }
}
