use motorbench_link::sinus::{Control, Notice, Order, Reset, ServoSignal, Write, WrongIdle};
use motorbench_link::{self as link, Asked};

use crate::describe::Tone;
use crate::describe::write::write_outcome;
use crate::{number, t};

/// Why an idle signal is probably throttle.
pub fn idle_doubt(idle: ServoSignal, stood_at: ServoSignal) -> String {
    t!("sinus-idle-contradicted", idle = idle.get(), stood = stood_at.get())
}

pub fn wrong_idle(WrongIdle { signal, replacement }: WrongIdle) -> String {
    match replacement {
        Some(stood_at) => t!("sinus-idle-replaced", idle = signal.get(), stood = stood_at.get()),
        None => t!("sinus-idle-released", idle = signal.get()),
    }
}

pub fn notice(notice: &link::Notice) -> Option<(String, Tone)> {
    let link::Notice::Sinus(notice) = *notice else { return None };
    Some(match notice {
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
    })
}

pub fn request(asked: Asked) -> Option<String> {
    let Asked::Sinus(order) = asked else { return None };
    Some(match order {
        Order::Status => t!("traffic-status").into(),
        Order::Take(Control::Servo(signal)) => t!("traffic-servo", width = signal.get()),
        Order::Take(Control::Panel(panel)) => {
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
        Order::Release(_) => t!("sinus-release").into(),
        Order::Write(Write::Offset(offset)) => t!("sinus-offset-of", offset = offset.get()),
        Order::Write(Write::Reset(Reset::ClearErrors)) => t!("faults-clear").into(),
        Order::Write(Write::Reset(Reset::Reboot)) => t!("sinus-reboot").into(),
    })
}
