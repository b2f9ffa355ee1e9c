//! What happens on a connection, and the queue in which it waits for the program.

use std::collections::VecDeque;

use motorbench_link::{Entry, Fault, Sample};

use crate::Error;

/// Something that has happened on a connection.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The readings of one reply, and the faults that were active then.
    Sample(Sample, Vec<Fault>),
    /// What the page would add to its list of events.
    Notice(Entry),
    /// This many events were dropped, because nobody took them. A recording still has them.
    Missed(usize),
    /// The recording ends here. The connection goes on.
    RecordingFailed(Error),
}

/// It is bounded, so that a program that takes no events needs no more memory over time.
#[derive(Default)]
pub(crate) struct Queue {
    events: VecDeque<Event>,
    missed: usize,
}

impl Queue {
    /// Seconds of samples, even at the highest rate.
    const CAPACITY: usize = 4096;

    pub fn push(&mut self, event: Event) {
        if self.events.len() == Self::CAPACITY {
            // Samples go first, because a notice may be the end of a run.
            let sample = self.events.iter().position(|event| matches!(event, Event::Sample(..)));
            self.events.remove(sample.unwrap_or(0));
            self.missed += 1;
        }
        self.events.push_back(event);
    }

    pub fn pop(&mut self) -> Option<Event> {
        match std::mem::take(&mut self.missed) {
            0 => self.events.pop_front(),
            missed => Some(Event::Missed(missed)),
        }
    }
}

#[cfg(test)]
mod tests {
    use motorbench_link::{Instant, Notice};

    use super::*;

    #[test]
    fn a_full_queue_drops_the_oldest_samples_and_keeps_its_notices() {
        let at = Instant::ORIGIN;
        let sample =
            |address| Event::Sample(Sample { address, at, expires: at, values: vec![] }, vec![]);
        let notice = Event::Notice(Entry { at, address: None, notice: Notice::Armed });
        let mut queue = Queue::default();
        queue.push(notice.clone());
        (0..5000).for_each(|number| queue.push(sample(number)));

        let events: Vec<_> = std::iter::from_fn(|| queue.pop()).collect();
        assert_eq!(events[..3], [Event::Missed(905), notice, sample(905)]);
        assert_eq!(events.len(), 4097);
    }
}
