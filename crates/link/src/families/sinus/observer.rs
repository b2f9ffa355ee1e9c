use std::convert::Infallible;

use motorbench_protocol::sinus::{Control, ControlPanel, Expected, Level};

use super::exchange::{Answer, Exchange};
use super::{Asked, Dialect, Ramp, Reset, ServoOffset, Write};
use crate::driver::{FamilyObserver, Heard, Unanswered};
use crate::{Circumstances, Instant, ServoSignal};

pub(crate) struct SinusObserver<D: Dialect> {
    dialect: D,
    setup: D::Setup,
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

/// What a frame probably asks. Encoding the guess again has to bear it out.
fn guess(frame: &[u8]) -> Option<Asked> {
    Some(match *frame {
        [_, _, b'R', 0x10, _] => Asked::Write(Write::Reset(Reset::ClearErrors)),
        [_, _, b'R', ..] => Asked::Write(Write::Reset(Reset::Reboot)),
        [_, _, _, 2, offset, _] => {
            Asked::Write(Write::Offset(ServoOffset::new(offset.cast_signed()).ok()?))
        }
        [_, _, _, kind, 0, ref data @ .., _] => Asked::Release(control(kind, data)?),
        [_, _, _, kind, _, ref data @ .., _] => Asked::Take(control(kind, data)?),
        _ => Asked::Status,
    })
}

impl<D: Dialect> SinusObserver<D> {
    fn conclude(&mut self, answer: Answer) -> Option<Heard<Infallible>> {
        self.exchange.take()?.note_outcome(&answer, &mut self.unanswered);
        Some(match answer.map(|frame| self.dialect.observe(self.setup, &frame)) {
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

impl<D: Dialect> FamilyObserver for SinusObserver<D> {
    type Setup = D::Setup;
    type Asked = Asked;
    type Register = Infallible;

    fn new(setup: D::Setup) -> Self {
        Self { dialect: D::default(), setup, exchange: None, unanswered: Unanswered::default() }
    }

    fn configure(&mut self, setup: D::Setup, _: &Circumstances) {
        self.setup = setup;
    }

    fn handle_sent(&mut self, now: Instant, frame: &[u8]) -> Option<Asked> {
        self.exchange = guess(frame).and_then(|request| {
            let (_, expected) =
                self.dialect.encode(request).filter(|(bytes, _)| **bytes == *frame)?;
            Some(Exchange::new(now, request, expected, &mut self.unanswered))
        });
        Some(self.exchange.as_ref()?.request)
    }

    fn handle_received(&mut self, now: Instant, bytes: &[u8]) -> Option<Heard<Infallible>> {
        let answer = self.exchange.as_mut()?.handle_bytes(now, bytes)?;
        self.conclude(answer)
    }

    fn finish(&mut self, now: Instant) -> Option<Heard<Infallible>> {
        let answer = self.exchange.as_mut()?.finish(now);
        self.conclude(answer)
    }
}
