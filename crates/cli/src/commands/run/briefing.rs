//! What a run will do, for whoever has to say yes to it.

use motorbench_host::Preview;
use motorbench_link::{Family, Guard, Unattended};
use motorbench_runs::Briefing;
use motorbench_text::describe::{results, run as describe};
use motorbench_text::{number, t};

use super::job::Part;

pub fn of_motor(briefing: &Briefing, preview: &Preview) -> Vec<String> {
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
    lines
}

/// What holds for all motors of a run.
pub fn of_run(family: Family, parts: &[Part], guards: &[Guard]) -> Vec<String> {
    let conditions = |part: &Part| {
        let conditions = Vec::from_iter(part.preview.conditions.iter().map(results::condition));
        t!("cli-conditions", conditions = conditions.join("; "))
    };
    let mut lines = Vec::from_iter(parts.iter().map(conditions));
    if lines.iter().all(|line| *line == lines[0]) {
        lines.truncate(1);
    } else {
        let joints = parts.iter().map(|part| part.joint.as_deref().unwrap_or_default());
        lines = joints.zip(lines).map(|(joint, line)| format!("{joint}: {line}")).collect();
    }
    let receiver_throttle = parts.iter().find_map(|part| part.preview.receiver_throttle);
    lines.extend(guards.iter().map(|guard| describe::guard(*guard) + "."));
    lines.push(t!("cli-run-consequence").into());
    lines.extend(match family.descriptor().unattended {
        Unattended::ObeysReceiver => Some(match receiver_throttle {
            Some(signal) => t!("cli-run-consequence-throttle", width = signal.get()),
            None => t!("cli-run-consequence-sinus").into(),
        }),
        Unattended::KeepsMoving => Some(t!("cli-run-consequence-gim").into()),
        Unattended::TimesOut => None,
    });
    lines
}
