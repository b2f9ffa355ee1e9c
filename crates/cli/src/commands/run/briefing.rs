//! What a run will do, for whoever has to say yes to it.

use motorbench_host::Preview;
use motorbench_link::{Family, Guard, Unattended};
use motorbench_runs::Briefing;
use motorbench_text::describe::{results, run as describe};
use motorbench_text::{number, t};

pub fn lines(
    family: Family,
    briefing: &Briefing,
    preview: &Preview,
    guards: &[Guard],
) -> Vec<String> {
    let plan = &briefing.plan;
    let channel = plan.channel();
    let values = || plan.points().iter().map(|point| point.value);
    let [lowest, highest] = [f64::min, f64::max]
        .map(|end| describe::amount(values().reduce(end).unwrap_or_default(), channel.unit()));
    let length = number::shortest(plan.seconds());
    let mut lines =
        vec![t!("cli-plan", length, channel = describe::channel(channel), lowest, highest)];

    lines.extend(briefing.wait.map(|seconds| t!("run-waits", seconds = number::shortest(seconds))));
    lines.extend(describe::remarks(briefing));
    lines.extend(describe::question(briefing));
    lines.extend(
        (preview.is_located_by_arming && preview.rest.is_none())
            .then(|| t!("cli-position-unknown").into()),
    );
    let conditions: Vec<_> = preview.conditions.iter().map(results::condition).collect();
    lines.push(t!("cli-conditions", conditions = conditions.join("; ")));
    lines.extend(guards.iter().map(|guard| describe::guard(*guard) + "."));
    lines.push(t!("cli-run-consequence").into());
    lines.extend(match family.descriptor().unattended {
        Unattended::ObeysReceiver => Some(match preview.receiver_throttle {
            Some(signal) => t!("cli-run-consequence-throttle", width = signal.get()),
            None => t!("cli-run-consequence-sinus").into(),
        }),
        Unattended::KeepsMoving => Some(t!("cli-run-consequence-gim").into()),
        Unattended::TimesOut => None,
    });
    lines
}
