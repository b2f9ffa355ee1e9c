//! One Arm and one Start for all joints of a run.

use leptos::prelude::*;
use motorbench_link::Preview;
use motorbench_link::run::Channel;
use motorbench_runs::{Briefing, Label};
use motorbench_text::{number, t};

use crate::page::devices;
use crate::page::drive::unless_idle_now;
use crate::page::state::{Device, JointRun, Machine, Results, start_run};
use crate::page::test_tab::start::{brief, question, settled_preview};
use crate::page::widgets::{Button, Confirm, Entries, Gate, Hindrance};

/// For each joint, what its device makes of its plan. `None` without a device.
pub type Briefings = Memo<Vec<Option<Result<Briefing, String>>>>;

pub fn briefings(run: JointRun) -> Briefings {
    let previews = Memo::new(move |earlier: Option<&Vec<Option<Preview>>>| {
        let preview = |(index, joint): (usize, &motorbench_runs::JointDraft)| {
            let earlier = earlier.and_then(|all| all.get(index)?.as_ref());
            Some(settled_preview(run.device(index)?, joint.draft.channel, earlier))
        };
        Vec::from_iter(run.joints.read().iter().enumerate().map(preview))
    });
    Memo::new(move |_| {
        let (joints, previews) = (run.joints.read(), previews.read());
        let both = joints.iter().zip(previews.iter());
        both.map(|(joint, preview)| Some(brief(&joint.draft, preview.as_ref()?))).collect()
    })
}

#[derive(Clone)]
struct Member {
    joint: String,
    device: Device,
    channel: Channel,
}

impl Member {
    /// For one that is armed.
    fn cannot_follow(&self) -> Option<&'static str> {
        let detail = self.device.connection.status.detail.read();
        match detail.as_ref().and_then(|it| it.channel(self.device.address)) {
            Some(channel) => (channel != self.channel).then(|| t!("run-other-mode")),
            None => Some(t!("why-busy")),
        }
    }

    fn cannot_arm(&self, machine: Machine) -> Option<String> {
        let family = self.device.connection.setup.family.get()?;
        if !family.channels().contains(&self.channel) {
            return Some(t!("joints-other-channel").into());
        }
        (unless_idle_now(self.device).map(String::from))
            .or_else(|| devices::views(family).cannot_arm(self.device, self.channel, machine))
    }
}

fn members(run: JointRun) -> Vec<Member> {
    let joints = run.joints.read();
    let member = |(index, device): (usize, Device)| {
        let joint = joints.get(index)?;
        Some(Member { joint: joint.name.clone(), device, channel: joint.draft.channel })
    };
    run.members().into_iter().filter_map(member).collect()
}

/// The first joint's reason, with its name.
fn of_any(
    run: JointRun,
    reason: impl Fn(&Member) -> Option<String> + Send + Sync + 'static,
) -> Hindrance {
    Hindrance::new(move || {
        members(run)
            .iter()
            .find_map(|member| Some(format!("{}: {}", member.joint, reason(member)?)))
    })
}

/// `while_opening` holds while another file is on its way.
#[component]
pub fn ArmAndStart(run: JointRun, briefings: Briefings, while_opening: Hindrance) -> impl IntoView {
    let (machine, entries) = (expect_context::<Machine>(), expect_context::<Entries>());
    let is_running = Memo::new(move |_| run.is_running());
    let is_flawed = move || briefings.read().iter().flatten().any(Result::is_err);
    let is_busy = |it: &Member| it.device.connection.runner.is_running();
    let unready = Gate::here()
        .hindrance()
        .or_when(move || members(run).iter().any(is_busy), t!("why-running"))
        .or(while_opening)
        .or_when(
            move || run.cast.read().contains(&None) || run.members().is_empty(),
            t!("joints-unassigned"),
        )
        .or(of_any(run, move |it| {
            run.has_shifted(&it.joint, it.device, machine).then(|| t!("teach-shifted").into())
        }))
        .or_when(is_flawed, t!("run-flawed"))
        .or(of_any(run, move |member| entries.holding_back(member.device)));
    let all_armed = move || members(run).iter().all(|member| member.device.is_armed());
    let cannot_arm =
        unready.or_when(all_armed, t!("why-armed-already")).or(of_any(run, move |member| {
            if member.device.is_armed() { None } else { member.cannot_arm(machine) }
        }));
    let cannot_start = unready
        .or(Hindrance::new(move || {
            (!all_armed()).then(|| cannot_arm.reason().unwrap_or(t!("joints-arm-first").into()))
        }))
        .or(of_any(run, |member| member.cannot_follow().map(Into::into)));
    let arm = move || {
        for Member { device, channel, .. } in
            members(run).into_iter().filter(|it| !it.device.is_armed())
        {
            let views = device.connection.setup.family.get().map(devices::views);
            views.inspect(|views| views.arm(device, channel));
        }
    };
    let questions = Memo::new(move |_| {
        let (joints, briefings) = (run.joints.read(), briefings.read());
        let asked = joints.iter().zip(briefings.iter()).filter_map(|(joint, briefing)| {
            Some(format!("{}: {}", joint.name, question(briefing.as_ref()?.as_ref().ok()?)?))
        });
        Vec::from_iter(asked).join(" ")
    });
    let start = move || {
        let (joints, briefings, name) = (run.joints.get(), briefings.get(), run.name.get());
        let part = |(index, device): (usize, Device)| {
            let plan = briefings.get(index)?.clone()?.ok()?.plan;
            Some((device, Label::name_of_joint(&name, &joints.get(index)?.name), plan))
        };
        run.members().into_iter().map(part).collect::<Option<_>>().map(start_run)
    };
    let end = move || run.members().iter().for_each(|(_, it)| it.connection.runner.cancel());
    let hint = move || {
        let leads_in = members(run).iter().any(|member| member.channel == Channel::Position);
        let ready = if leads_in { t!("joints-ready") } else { t!("joints-one-clock") };
        cannot_start.reason().unwrap_or(ready.into())
    };
    view! {
        <div class="toolbar start-row">
            <Button
                class="arm"
                label=t!("joints-arm")
                hindrance=cannot_arm
                on_press=move || untrack(arm)
            />
            <Confirm
                class="primary"
                label=t!("run-start")
                confirm=t!("run-start-anyway")
                consequence=questions
                is_at_stake=Callback::new(move |()| !questions.read().is_empty())
                hindrance=cannot_start
                on_confirm=move || _ = untrack(start)
            />
            <Button
                label=t!("run-end")
                ignores_fields=true
                hindrance=Hindrance::when(move || !is_running.get(), t!("why-not-running"))
                on_press=move || untrack(end)
            />
            <div class="run-state">
                <Show
                    when=move || is_running.get()
                    fallback=move || view! { <p class="hint">{hint}</p> }
                >
                    <Progress run />
                </Show>
            </div>
        </div>
    }
}

#[component]
fn Progress(run: JointRun) -> impl IntoView {
    let results: Results = expect_context();
    let times = Memo::new(move |_| {
        let times = |(_, Device { connection, address }): (usize, Device)| {
            let number = connection.runner.latest_of(address)?.number;
            results.with_outcome(number, |outcome| [outcome.elapsed, outcome.plan.seconds()])
        };
        let latest = |[a, b]: [f64; 2], [c, d]: [f64; 2]| [a.max(c), b.max(d)];
        run.members().into_iter().filter_map(times).reduce(latest)
    });
    let says = move || match times.get()? {
        [0.0, _] => Some(t!("run-leading-in").into()),
        times => {
            let [elapsed, length] = times.map(|seconds| number::format(seconds, 1));
            Some(t!("run-elapsed", elapsed, length))
        }
    };
    view! {
        <progress
            aria-label=t!("run-progress")
            value=move || times.get().map(|[elapsed, length]| elapsed / length)
        />
        <p>{says}</p>
    }
}
