//! The plan beside what is measured.

use motorbench::describe::{self, results};
use motorbench::number::{self, with_unit};
use motorbench::runs::Outcome;
use motorbench::runs::figure::Figure;
use motorbench::text::run as t;

use crate::ui::lean::prelude::*;
use crate::ui::model::{App, Connection};
use crate::ui::widgets::{Graph, figure};

fn with_latest<T>(
    app: App,
    connection: Connection,
    look: impl FnOnce(&Outcome) -> Option<T>,
) -> Option<T> {
    app.results.with_one(connection.run.latest.get()?.trial, look)?
}

#[component]
pub fn Preview(connection: Connection) -> AnyView {
    let (app, run) = (App::get(), connection.run);
    let drawing = Memo::new(move || {
        let draft = run.draft.read();
        let Some(draft) = draft.as_ref() else { return Figure::default() };
        let (channel, points) = (draft.channel, draft.points());
        let planned = points.iter().map(|point| [point.seconds, point.value]).collect();
        let name = t::summary(
            points.len(),
            number::shortest(points.last().map_or(0.0, |last| last.seconds)),
        );
        let measured = with_latest(app, connection, |outcome| {
            let is_comparable =
                outcome.plan.channel() == channel && channel.unit() == channel.reading().unit();
            (is_comparable && outcome.plan.points() == points)
                .then(|| (t::measured().into(), outcome.course(None, channel.reading())))
        });
        let titles =
            [results::axis(None), results::title(describe::run::channel(channel), channel.unit())];
        Figure::new(titles, [(name, planned)].into_iter().chain(measured).collect(), false)
    });
    view! { <Graph figure=drawing /> }
}

#[component]
pub fn Progress(connection: Connection) -> AnyView {
    let app = App::get();
    let times = Memo::new(move || {
        with_latest(app, connection, |outcome| Some([outcome.elapsed, outcome.plan.seconds()]))
    });
    let elapsed = move || {
        let [elapsed, length] = times.get()?.map(|seconds| number::format(seconds, 1));
        Some(t::elapsed(elapsed, length))
    };
    let planned = move || {
        with_latest(app, connection, |Outcome { plan, elapsed, .. }| {
            Some(with_unit(
                &number::format(plan.value_at(*elapsed)?, plan.channel().reading().decimals()),
                plan.channel().unit(),
            ))
        })
    };
    let measured = move || {
        let reading =
            with_latest(app, connection, |outcome| Some(outcome.plan.channel().response()))?;
        let value = connection.live(connection.run.latest.get()?.address, reading)?;
        Some(with_unit(&number::format(value, reading.decimals()), reading.unit()))
    };
    view! {
        <progress aria-label=t::progress() value=move || times.get().map(|[elapsed, length]| elapsed / length) />
        <dl class="figures">{figure(t::time(), elapsed)} {figure(t::plan(), planned)} {figure(t::measured(), measured)}</dl>
    }
}

#[component]
pub fn LastEnding(connection: Connection) -> AnyView {
    let app = App::get();
    let ending = Memo::new(move || {
        with_latest(app, connection, |outcome| outcome.ending.as_ref().map(describe::run::ending))
    });
    view! { <div role="status">{move || ending.get().map(|(text, tone)| view! { <p class=format!("note {}", tone.class())>{text}</p> })}</div> }
}
