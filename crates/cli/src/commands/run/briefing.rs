//! What a run will do, for whoever has to say yes to it.

use motorbench_host::Preview;
use motorbench_link::run::Plan;
use motorbench_link::{Family, Guard};
use motorbench_runs::Departure;
use motorbench_text::describe::{results, run as describe};
use motorbench_text::{number, t};

pub fn lines(family: Family, plan: &Plan, preview: &Preview, guards: &[Guard]) -> Vec<String> {
    let (channel, values) = (plan.channel(), || plan.points().iter().map(|point| point.value));
    let [lowest, highest] = [f64::min, f64::max]
        .map(|end| describe::amount(values().reduce(end).unwrap_or_default(), channel.into()));
    let (length, channel) = (number::shortest(plan.seconds()), describe::channel(channel));
    let mut lines = vec![t!("cli-plan", length, channel, lowest, highest)];

    let wait = plan.points().first().map(|first| first.seconds).filter(|seconds| *seconds > 0.0);
    lines.extend(wait.map(|seconds| t!("run-waits", seconds = number::shortest(seconds))));
    if let Some(departure) = Departure::of(plan, preview.rest) {
        lines.extend(describe::departure(departure));
        lines.extend(departure.needs_asking().then(|| describe::departure_question(departure)));
    }
    lines.extend(preview.is_reversed.then(|| t!("run-reversed").into()));
    let conditions: Vec<_> = preview.conditions.iter().map(results::condition).collect();
    lines.push(t!("cli-conditions", conditions = conditions.join("; ")));
    lines.extend(guards.iter().map(|guard| describe::guard(*guard) + "."));
    lines.push(t!("cli-run-consequence").into());
    lines.extend(match family {
        Family::Sls | Family::Slr => Some(match preview.receiver_throttle {
            Some(signal) => t!("cli-run-consequence-throttle", width = signal.get()),
            None => t!("cli-run-consequence-sinus").into(),
        }),
        Family::Gim => Some(t!("cli-run-consequence-gim").into()),
        Family::Spc2200 => None,
    });
    lines
}
