use motorbench_link::sinus::{Asked, Control, Notice, Reset, Write, WrongIdle};

use crate::describe::Tone;
use crate::describe::run::idle_doubt;
use crate::describe::write::write_outcome;
use crate::{number, t};

pub fn wrong_idle(WrongIdle { signal, replacement }: WrongIdle) -> String {
    match replacement {
        Some(stood_at) => t!("sinus-idle-replaced", idle = signal.get(), stood = stood_at.get()),
        None => t!("sinus-idle-released", idle = signal.get()),
    }
}

pub(super) fn notice(notice: Notice) -> (String, Tone) {
    match notice {
        Notice::LeftAlone => (t!("sinus-left-alone").into(), Tone::Warning),
        Notice::NotRetaken => (t!("sinus-not-retaken").into(), Tone::Warning),
        Notice::IdleDoubted(idle) => (t!("sinus-idle-doubted", width = idle.get()), Tone::Danger),
        Notice::IdleContradicted { idle, stood_at } => {
            (t!("sinus-idle-refused", doubt = idle_doubt(idle, stood_at)), Tone::Warning)
        }
        Notice::IdleGivenUp(wrong) => (wrong_idle(wrong), Tone::Danger),
        Notice::Released => (t!("sinus-released").into(), Tone::Plain),
        Notice::PanelMayBeMissing => (t!("sinus-panel-missing").into(), Tone::Warning),
        Notice::Wrote(Write::Offset(offset), outcome) => {
            write_outcome(&t!("sinus-offset-of", offset = offset.get()), outcome)
        }
        Notice::Wrote(Write::Reset(Reset::ClearErrors), outcome) => {
            write_outcome(t!("faults-clear"), outcome)
        }
        Notice::Wrote(Write::Reset(Reset::Reboot), outcome) => {
            write_outcome(t!("sinus-reboot"), outcome)
        }
    }
}

pub(super) fn request(asked: Asked) -> String {
    match asked {
        Asked::Status => t!("traffic-status").into(),
        Asked::Take(Control::Servo(signal)) => t!("traffic-servo", width = signal.get()),
        Asked::Take(Control::Panel(panel)) => {
            let switches =
                [(panel.reverse, t!("sinus-reverse")), (panel.parking_brake, t!("sinus-brake"))];
            let state = if panel.running { t!("sinus-start") } else { t!("traffic-stop") };
            let set: Vec<_> = [state]
                .into_iter()
                .chain(switches.iter().filter(|switch| switch.0).map(|switch| switch.1))
                .collect();
            t!(
                "traffic-panel",
                switches = set.join(", "),
                share = number::format(panel.speed.share_of(100.0), 1)
            )
        }
        Asked::Release(_) => t!("sinus-release").into(),
        Asked::Write(Write::Offset(offset)) => t!("sinus-offset-of", offset = offset.get()),
        Asked::Write(Write::Reset(Reset::ClearErrors)) => t!("faults-clear").into(),
        Asked::Write(Write::Reset(Reset::Reboot)) => t!("sinus-reboot").into(),
    }
}
