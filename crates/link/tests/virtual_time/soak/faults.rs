use std::cell::Cell;
use std::rc::Rc;

use fastrand::Rng;

use super::subjects::Subject;
use crate::rig::Line;

pub fn garbage(random: &mut Rng) -> Vec<u8> {
    (0..random.usize(1..600)).map(|_| random.u8(..)).collect()
}

/// Damages one reply in `one_in`, and counts those in `faults`.
pub fn line(
    mut random: Rng,
    subject: &'static Subject,
    one_in: Rc<Cell<u8>>,
    faults: Rc<Cell<u64>>,
) -> Line {
    Box::new(move |_, mut reply| {
        if one_in.get() == 0 || random.u8(..one_in.get()) > 0 {
            return vec![(0, reply)];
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
        vec![(0, reply), (delay, tail)]
    })
}
