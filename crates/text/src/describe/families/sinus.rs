use motorbench_link::sinus::{Control, Notice, Order, Reset, Write};
use motorbench_link::{self as link, Asked};

use crate::describe::Tone;
use crate::describe::write::write_outcome;
use crate::{number, t};

pub fn notice(notice: &link::Notice) -> Option<(String, Tone)> {
    let link::Notice::Sinus(notice) = *notice else { return None };
    Some(match notice {
        Notice::LeftAlone => (t!("sinus-left-alone").into(), Tone::Warning),
        Notice::NotRetaken => (t!("sinus-not-retaken").into(), Tone::Warning),
        Notice::IdleDoubted(idle) => (t!("sinus-idle-doubted", width = idle.get()), Tone::Danger),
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
