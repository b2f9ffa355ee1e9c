//! Makes a run of the setpoints that a controller had in a stretch of a recording.

use std::time::Duration;

use motorbench_link::actuator::Bearing;
use motorbench_link::run::{Channel, Demand, Point};
use motorbench_link::{Address, Heard, Instant, Notice, PortId, Reading};
use motorbench_recording::{Mark, Moment, Note, PortNote, Recording, Row, Said, Span};

use crate::draft::{Draft, tidy};
use crate::thinning::thinned;

/// Decoding a slice takes a run-up, so slices should not be much shorter.
const SLICE: Duration = Duration::from_secs(60);
/// Changes that follow each other more closely than this are the steps of one ramp.
const RAMP_STEP_SECONDS: f64 = 0.05;
/// An SLS or SLR obeys its receiver once no setpoint has come for this long.
const CONTROL_LAPSE: Duration = Duration::from_millis(300);
/// The resting setpoint goes out shortly before arming is noted.
const ARMING_SECONDS: f64 = 1.0;
/// A stopped GIM coasts, but one that is sent a speed of 0 brakes with all its torque.
const RUN_DOWN_SECONDS: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the stretch of the recording makes no run: {self:?}")]
pub enum StretchError {
    NoSetpoints,
    /// The setpoints of both channels change in the stretch.
    TwoModes(Channel, Channel),
    /// A direction switch had the motor turn both ways in the stretch.
    TwoDirections,
    /// This many rows are left when those that change nothing are dropped.
    TooManyCorners(usize),
}

/// The course of one channel, in seconds from the start of the stretch.
struct SetpointCourse {
    channel: Channel,
    /// The last point lies in the future while a ramp is under way.
    points: Vec<Point>,
}

impl SetpointCourse {
    /// Ends the course at this time, and returns its value then.
    fn cut(&mut self, seconds: f64) -> Option<f64> {
        if let [.., from, to] = &mut self.points[..]
            && to.seconds > seconds
        {
            let share = (seconds - from.seconds) / (to.seconds - from.seconds);
            *to = Point { seconds, value: from.value + (to.value - from.value) * share };
        }
        Some(self.points.last()?.value)
    }

    fn set(&mut self, seconds: f64, value: f64, ramp: f64) {
        let Some(last) = self.points.last().copied() else {
            return self.points.push(Point { seconds, value });
        };
        if last.value == value && (last.seconds <= seconds || ramp > 0.0) {
            return;
        }
        let present = self.cut(seconds).unwrap_or(value);
        if last.seconds == seconds && ramp == 0.0 {
            self.points.pop();
        } else if last.seconds < seconds
            && (ramp > 0.0 || seconds - last.seconds > RAMP_STEP_SECONDS)
        {
            self.points.push(Point { seconds, value: present });
        }
        self.points.push(Point { seconds: seconds + ramp, value });
    }

    /// Keeps only the value at the stretch's start, and a ramp that goes on from there.
    fn forget_before_start(&mut self) {
        let passed = self.points.partition_point(|point| point.seconds <= 0.0);
        self.points.drain(..passed.saturating_sub(1));
    }

    fn between(mut self, end: f64) -> Self {
        let value = self.cut(end);
        self.points.extend(value.map(|value| Point { seconds: end, value }));
        self.forget_before_start();
        if let [first, second, ..] = &mut self.points[..]
            && first.seconds < 0.0
        {
            first.value +=
                (second.value - first.value) * first.seconds / (first.seconds - second.seconds);
            first.seconds = 0.0;
        }
        self.points.dedup();
        self
    }

    fn changes(&self) -> bool {
        self.points.windows(2).any(|pair| pair[0].value != pair[1].value)
    }
}

/// Goes through the recording in slices, so that a page can breathe between them.
pub struct Stretch {
    span: Span,
    port: PortId,
    address: Address,
    /// The channels that the device has.
    channels: &'static [Channel],
    began: Instant,
    next: Instant,
    /// The course that was set last comes last.
    courses: Vec<SetpointCourse>,
    last_demand: Option<Instant>,
    /// The speed limit in rpm. An SLS's control panel sets a share of it.
    speed_limit: Option<f64>,
    /// Whether a switch had the motor turn forwards, and backwards.
    directions: [bool; 2],
    /// The frames have a joint's targets as its driver counts.
    bearing: Bearing,
}

impl Stretch {
    pub fn new(recording: &Recording, span: Span, port: PortId, address: Address) -> Self {
        // A GIM is told each target once, so the one in force may be as old as the arming.
        let arming = Note::Event { address: Some(address), notice: Notice::Armed };
        let is_arming =
            |mark: &&Mark| mark.port == port && mark.at <= span.from && mark.note == arming;
        let armed = recording.marks.iter().rfind(is_arming).map_or(span.from, |mark| mark.at);
        let family = recording.ports.get(&port.0).and_then(|log| log.note.device);
        let began = armed.shifted(-ARMING_SECONDS);
        Self {
            span: Span { to: span.to.min(recording.span.unwrap_or(span).to), ..span },
            port,
            address,
            channels: family.map_or(&[], |family| family.channels()),
            began,
            next: began,
            courses: Vec::new(),
            last_demand: None,
            speed_limit: None,
            directions: [false; 2],
            bearing: Bearing::default(),
        }
    }

    /// Takes in one more slice, and returns the share that is done. `None` at the end.
    pub fn advance(&mut self, recording: &Recording) -> Option<f64> {
        let slice = Span { from: self.next, to: self.span.to.min(self.next + SLICE) };
        if slice.from > slice.to {
            return None;
        }
        recording.replay(slice, &mut |moment| self.take(moment));
        self.courses.iter_mut().for_each(SetpointCourse::forget_before_start);
        self.next = slice.to + Duration::from_micros(1);
        let done = slice.to.min(self.span.to).since(self.began);
        Some(done.div_duration_f64(self.span.to.since(self.began) + SLICE))
    }

    fn seconds(&self, at: Instant) -> f64 {
        at.since(self.span.from).as_secs_f64() - self.span.from.since(at).as_secs_f64()
    }

    fn take(&mut self, moment: Moment) {
        match moment {
            Moment::Row(Row { at, .. }, _) | Moment::Note(at, ..) if at > self.span.to => {}
            Moment::Row(Row { at, port, said, .. }, _) if port == self.port => match said {
                Said::Request(asked) => {
                    asked.demand().into_iter().for_each(|demand| self.take_demand(at, demand))
                }
                Said::Reply(Some(Heard::Readings { address, values, .. }))
                    if address == self.address =>
                {
                    for (reading, value) in values {
                        self.take_reading(at, reading, value.ok());
                    }
                }
                Said::Reply(_) => {}
            },
            Moment::Note(_, port, Note::Port(note)) if port == self.port => {
                self.take_bearing(&note)
            }
            Moment::Note(at, port, Note::Event { address, notice })
                if port == self.port && address.is_none_or(|address| address == self.address) =>
            {
                match notice {
                    Notice::Stopping(_) => self.stop(self.seconds(at)),
                    Notice::FellSilent | Notice::PortLost => self.lose_track(at),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn take_bearing(&mut self, note: &PortNote) {
        let own = note.bearings.iter().find(|(address, _)| *address == self.address);
        self.bearing = own.map(|(_, bearing)| *bearing).unwrap_or_default();
    }

    fn take_demand(&mut self, at: Instant, demand: Demand) {
        let value = self.bearing.to_joint(demand.channel, demand.value);
        let Some(value) = value.filter(|_| demand.address == self.address) else { return };
        let demand = Demand { value, ..demand };
        self.last_demand = Some(at);
        if demand.is_switched && at >= self.span.from && demand.value != 0.0 {
            self.directions[usize::from(demand.value < 0.0)] = true;
        }
        match self.speed_limit {
            Some(limit)
                if demand.channel == Channel::SpeedShare
                    && self.channels.contains(&Channel::Speed) =>
            {
                self.set(at, Channel::Speed, demand.value / 100.0 * limit, demand.ramp)
            }
            _ => self.set(at, demand.channel, demand.value, demand.ramp),
        }
    }

    fn take_reading(&mut self, at: Instant, reading: Reading, value: Option<f64>) {
        let obeys_receiver = self.last_demand.is_none_or(|demand| at.since(demand) > CONTROL_LAPSE);
        match (reading, value) {
            (Reading::SpeedLimit, Some(limit)) => self.speed_limit = Some(limit.abs()),
            (Reading::Signal, Some(signal)) if obeys_receiver => {
                self.set(at, Channel::Signal, signal, Duration::ZERO)
            }
            (Reading::Signal, None) if obeys_receiver => self.lose_track(at),
            _ => {}
        }
    }

    /// From here on the setpoint is unknown. To hold the last one would drive a motor that had stopped.
    fn lose_track(&mut self, at: Instant) {
        if at <= self.span.from {
            self.courses.clear();
        } else if !self.courses.is_empty() {
            self.span.to = at;
        }
    }

    fn set(&mut self, at: Instant, channel: Channel, value: f64, ramp: Duration) {
        if !self.channels.contains(&channel) || !value.is_finite() {
            return;
        }
        let known = self.courses.iter().position(|course| course.channel == channel);
        let points = known.map(|at| self.courses.remove(at).points).unwrap_or_default();
        let mut course = SetpointCourse { channel, points };
        course.set(self.seconds(at), value, ramp.as_secs_f64());
        self.courses.push(course);
    }

    fn stop(&mut self, seconds: f64) {
        for course in &mut self.courses {
            course.cut(seconds);
            match course.channel {
                // The idle signal follows on the line, and a position is held.
                Channel::Signal | Channel::Position => {}
                Channel::Speed => course.set(seconds, 0.0, RUN_DOWN_SECONDS),
                _ => course.set(seconds, 0.0, 0.0),
            }
        }
    }

    /// The run starts with the first setpoint in the stretch.
    pub fn finish(self) -> Result<Draft, StretchError> {
        let end = self.seconds(self.span.to);
        let mut courses: Vec<_> =
            self.courses.into_iter().map(|course| course.between(end)).collect();
        courses.sort_by_key(SetpointCourse::changes);
        let course = courses.pop().filter(|course| course.points.len() > 1);
        let course = course.ok_or(StretchError::NoSetpoints)?;
        if let Some(other) = courses.pop().filter(SetpointCourse::changes) {
            return Err(StretchError::TwoModes(other.channel, course.channel));
        } else if self.directions == [true; 2] {
            return Err(StretchError::TwoDirections);
        }
        // A GIM's targets are 32-bit floats, and a recording's times are microseconds.
        let rounded = |point: &Point| Point {
            seconds: tidy(point.seconds),
            value: (point.value * 1e5).round() / 1e5,
        };
        let mut draft = Draft::new(course.channel, course.points.iter().map(rounded).collect());
        draft.start_at_first_row();
        thinned(draft).map_err(StretchError::TooManyCorners)
    }
}
