use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;

use super::subjects::Subject;
use crate::rig::{Line, Outbound};

pub fn garbage(random: &mut Rng) -> Vec<u8> {
    (0..random.usize(1..600)).map(|_| random.u8(..)).collect()
}

/// Flips one bit in one of the next requests. A GIM's first is its target, and the fifth byte of
/// each is the command, so those are hit most often.
pub fn one_flip(random: &mut Rng) -> Outbound {
    let mut wait = random.usize(..8) * random.usize(..2);
    let at = random.choice([4, 4, 8, random.clone().usize(..12)]).unwrap();
    let mut bit = 1 << random.u8(..8);
    Box::new(move |frame| match wait.checked_sub(1) {
        Some(left) => wait = left,
        None => frame[at % frame.len()] ^= std::mem::take(&mut bit),
    })
}

/// Damages one reply in `one_in`, and counts those in `faults`. Every third adapter is a slow one.
pub fn line(
    mut random: Rng,
    subject: &'static Subject,
    one_in: Rc<Cell<u8>>,
    faults: Rc<Cell<u64>>,
) -> Line {
    let latency = random.choice([0, 0, 16]).unwrap();
    Box::new(move |_, mut reply| {
        if one_in.get() == 0 || random.u8(..one_in.get()) > 0 {
            return vec![(latency, reply)];
        }
        faults.set(faults.get() + 1);
        let (at, mut delay) = (random.usize(..reply.len()), 0);
        match random.u8(..8) {
            0 => reply[at] ^= 1 << random.u8(..8),
            1 => drop(reply.remove(at)),
            2 => reply.insert(at, random.u8(..)),
            3 => reply.insert(at, reply[at]),
            4 => reply.truncate(at * random.usize(..2)),
            5 => reply = reply.repeat(2),
            6 => delay = random.u64(..200),
            _ => (subject.poison)(&mut reply),
        }
        let tail = reply.split_off(at.min(reply.len()));
        vec![(latency, reply), (latency + delay, tail)]
    })
}
