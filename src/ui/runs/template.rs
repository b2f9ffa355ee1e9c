use motorbench::describe::{results, run as describe};
use motorbench::number::Range;
use motorbench::runs::{Draft, Shape, Template};
use motorbench::text::run as t;
use motorbench_link::run::Channel;
use motorbench_link::{Family, Reading};

use super::any_number;
use crate::ui::lean::prelude::*;
use crate::ui::model::Connection;
use crate::ui::widgets::{NumberField, choice};

fn shapes() -> Vec<(Shape, String)> {
    let names = [t::staircase(), t::ramp(), t::step(), t::sine(), t::hold()].map(String::from);
    [Shape::Staircase, Shape::Ramp, Shape::Step, Shape::Sine, Shape::Hold]
        .into_iter()
        .zip(names)
        .collect()
}

/// From rest to a gentle setpoint. Without a confirmed idle signal, rest is not known.
fn usual_ends(connection: Connection, family: Family, channel: Channel) -> [Option<f64>; 2] {
    let position = || connection.live(connection.run_address()?, Reading::Position);
    let (rest, span) = match channel {
        Channel::Signal => (connection.form.read().idle.map(|idle| idle.get().into()), 200.0),
        Channel::Speed => (Some(0.0), if family == Family::Gim { 20.0 } else { 1000.0 }),
        Channel::SpeedShare | Channel::Step => (Some(0.0), 20.0),
        Channel::Torque => (Some(0.0), 0.1),
        Channel::Position => (position().map(|position| (position * 100.0).round() / 100.0), 0.5),
    };
    [rest, rest.map(|rest| rest + span)]
}

#[component]
pub fn TemplateForm(
    connection: Connection,
    family: Family,
    on_make: Callback<(String, Draft)>,
) -> AnyView {
    let prepared = connection.run.draft.read_untracked().as_ref().map(|draft| draft.channel);
    let channel = RwSignal::new(prepared.unwrap_or(family.channels()[0]));
    let shape = RwSignal::new(Shape::Staircase);
    let [from, to, seconds, levels, repeats] =
        [None, None, Some(3.0), Some(5.0), Some(1.0)].map(RwSignal::new);
    Effect::new(move || {
        let channel = channel.get();
        let [rest, gentle] = untrack(|| usual_ends(connection, family, channel));
        from.set(rest);
        to.set(gentle);
    });
    let draft = move || {
        let template = Template {
            shape: shape.get(),
            from: from.get().or((shape.get() == Shape::Hold).then_some(0.0))?,
            to: to.get()?,
            seconds: seconds.get()?,
            levels: levels.get()? as u32,
            repeats: repeats.get()? as u32,
        };
        Some((template, channel.get()))
    };
    let make = move |_| {
        let Some((template, channel)) = untrack(draft) else { return };
        let name =
            shapes().into_iter().find(|(shape, _)| *shape == template.shape).map(|(_, name)| name);
        on_make.run((name.unwrap_or_default(), Draft::new(channel, template.points())));
    };
    let field = |label: &'static str, range: Range, value: RwSignal<Option<f64>>| {
        view! { <NumberField label range value on_apply=move |number: f64| value.set(Some(number)) on_clear=move || value.set(None) /> }
    };
    let fields = move || {
        let (shape, setpoint) = (shape.get(), any_number(channel.get().unit()));
        let time = match shape {
            Shape::Staircase | Shape::Step => t::per_level(),
            Shape::Ramp | Shape::Hold => t::length(),
            Shape::Sine => t::period(),
        };
        view! {
            {(shape != Shape::Hold).then(|| field(t::from(), setpoint, from))}
            {field(if shape == Shape::Hold { t::level() } else { t::to() }, setpoint, to)}
            {(shape == Shape::Staircase).then(|| field(t::levels(), Range::whole(2, Template::MOST_LEVELS, ""), levels))}
            {field(time, Range::continuous(0.05, 3600.0, 0.01, "s"), seconds)}
            {field(t::repeats(), Range::whole(1, Template::MOST_REPEATS, ""), repeats)}
        }
    };
    let channels = family
        .channels()
        .iter()
        .map(|channel| (*channel, results::title(describe::channel(*channel), channel.unit())));
    view! {
        {(family.channels().len() > 1).then(|| choice(t::channel(), channels.collect(), move || Some(channel.get()), false.into(), move |chosen| channel.set(chosen)))}
        {choice(t::template(), shapes(), move || Some(shape.get()), false.into(), move |chosen| shape.set(chosen))}
        <div class="row">
            {fields}
            <button disabled=move || draft().is_none() on:click=make>{t::make()}</button>
        </div>
    }
}
