use motorbench_protocol::sinus::{Control, ControlPanel, Expected, Level};

use super::exchange::{Answer, Exchange};
use super::{Dialect, Order, Ramp, Reset, ServoOffset, ServoSignal, Write};
use crate::late::Unanswered;
use crate::{Asked, Circumstances, Heard, Instant, Observer};

#[derive(Default)]
pub(crate) struct SinusObserver<D> {
    dialect: D,
    exchange: Option<Exchange>,
    unanswered: Unanswered<Expected>,
}

fn control(kind: u8, data: &[u8]) -> Option<Control> {
    let level = |low, high| Level::new(u16::from_le_bytes([low, high])).ok();
    Some(match (kind, data) {
        (1, &[low, high]) => {
            Control::Servo(ServoSignal::new(u16::from_le_bytes([low, high])).ok()?)
        }
        (3, &[switches, s0, s1, m0, m1, r0, r1, rise, fall]) => Control::Panel(ControlPanel {
            running: switches & 2 != 0,
            reverse: switches & 4 != 0,
            parking_brake: switches & 1 != 0,
            speed: level(s0, s1)?,
            motor_current: level(m0, m1)?,
            regen_current: level(r0, r1)?,
            acceleration: Ramp::new(rise).ok()?,
            deceleration: Ramp::new(fall).ok()?,
        }),
        _ => return None,
    })
}

/// A guess, which encoding it again has to bear out.
fn guess(frame: &[u8]) -> Option<Order> {
    Some(match *frame {
        [_, _, b'R', 0x10, _] => Order::Write(Write::Reset(Reset::ClearErrors)),
        [_, _, b'R', ..] => Order::Write(Write::Reset(Reset::Reboot)),
        [_, _, _, 2, offset, _] => {
            Order::Write(Write::Offset(ServoOffset::new(offset.cast_signed()).ok()?))
        }
        [_, _, _, kind, 0, ref data @ .., _] => Order::Release(control(kind, data)?),
        [_, _, _, kind, _, ref data @ .., _] => Order::Take(control(kind, data)?),
        _ => Order::Status,
    })
}

impl<D: Dialect> SinusObserver<D> {
    fn conclude(&mut self, answer: Answer, known: &Circumstances) -> Option<Heard> {
        self.exchange.take()?.note_outcome(&answer, &mut self.unanswered);
        Some(match answer.map(|frame| self.dialect.observe(&known.profile, &frame)) {
            Ok(Some(seen)) => Heard::Readings {
                address: 0,
                values: seen.values,
                faults: seen.faults.iter().map(Into::into).collect(),
            },
            Ok(None) => Heard::Acknowledgement,
            Err(failure) => Heard::Failed(failure),
        })
    }
}

impl<D: Dialect> Observer for SinusObserver<D> {
    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Asked {
        self.exchange = guess(frame).and_then(|order| {
            let (_, expected) =
                self.dialect.encode(order).filter(|(bytes, _)| **bytes == *frame)?;
            Some(Exchange::new(now, order, expected, &mut self.unanswered))
        });
        self.exchange.as_ref().map_or(Asked::Other, |exchange| Asked::Sinus(exchange.order))
    }

    fn handle_received(
        &mut self,
        now: Instant,
        bytes: &[u8],
        known: &Circumstances,
    ) -> Option<Heard> {
        let answer = self.exchange.as_mut()?.handle_bytes(now, bytes)?;
        self.conclude(answer, known)
    }

    fn finish(&mut self, now: Instant, known: &Circumstances) -> Option<Heard> {
        let answer = self.exchange.as_mut()?.finish(now);
        self.conclude(answer, known)
    }
}
