//! What is measured during a run. Samples are summed up as they come, so that hours fit in memory.

pub(crate) mod interruption;
pub(crate) mod measured;
pub(crate) mod tracking;

use motorbench_link::run::{EndReason, Plan};
use motorbench_link::{Instant, Reading, Sample};

use crate::outcome::interruption::Interruption;
use crate::outcome::tracking::{Errors, Tracking};
use crate::response::Response;

/// For the figures, a run is cut into this many slices.
const SLICES: usize = 1000;
/// A step response is judged on up to this many samples.
const STEP_SAMPLES: usize = 200_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub count: u32,
    pub min: f64,
    pub max: f64,
    sum: f64,
}

impl Tally {
    fn add(&mut self, value: f64) {
        self.min = if self.count == 0 { value } else { self.min.min(value) };
        self.max = if self.count == 0 { value } else { self.max.max(value) };
        self.count += 1;
        self.sum += value;
    }

    pub fn mean(&self) -> f64 {
        self.sum / f64::from(self.count)
    }
}

/// A stretch of the plan with one setpoint.
#[derive(Clone, Debug, PartialEq)]
pub struct Plateau {
    pub from: f64,
    pub to: f64,
    pub setpoint: f64,
    /// The setpoint before, if the plateau begins with a jump.
    pub jumps_from: Option<f64>,
    /// The response to the jump, once the plateau is over.
    pub response: Option<Response>,
    /// A tally for each reading, by its index. Empty until the settling time is over.
    tallies: Vec<Tally>,
}

impl Plateau {
    pub fn tally(&self, reading: Reading) -> Option<Tally> {
        self.tallies.get(reading as usize).copied().filter(|tally| tally.count > 0)
    }

    fn tally_mut(&mut self, reading: Reading) -> &mut Tally {
        self.tallies.resize(Reading::ALL.len(), Tally::default());
        &mut self.tallies[reading as usize]
    }
}

fn plateaus(plan: &Plan) -> Vec<Plateau> {
    let mut plateaus = Vec::<Plateau>::new();
    let mut jumps_from = None;
    for (from, to) in plan.points().iter().zip(plan.points().iter().skip(1)) {
        if from.seconds == to.seconds {
            jumps_from = jumps_from.or(Some(from.value).filter(|before| *before != to.value));
            continue;
        }
        let jumps_from = jumps_from.take();
        match plateaus.last_mut() {
            _ if from.value != to.value => {}
            Some(last) if last.to == from.seconds && last.setpoint == to.value => {
                last.to = to.seconds
            }
            _ => plateaus.push(Plateau {
                from: from.seconds,
                to: to.seconds,
                setpoint: to.value,
                jumps_from,
                response: None,
                tallies: Vec::new(),
            }),
        }
    }
    plateaus
}

#[derive(Clone, Copy, Default)]
struct TimeSlice {
    count: u32,
    sums: [f64; 2],
}

pub struct Outcome {
    pub plan: Plan,
    pub settling_seconds: f64,
    /// The seconds of the plan that have been run.
    pub elapsed: f64,
    /// `None` while the run goes on.
    pub ending: Option<EndReason>,
    interruption: Option<Interruption>,
    plateaus: Vec<Plateau>,
    /// The first plateau that is not over.
    current: usize,
    /// The response before the current plateau, and during it.
    before: Option<f64>,
    during: Vec<[f64; 2]>,
    /// The slices of each reading, by its index.
    slices: Vec<Vec<TimeSlice>>,
    errors: Errors,
    /// That of a stored result, whose samples are gone.
    stored_tracking: Option<Tracking>,
}

impl Outcome {
    /// `response` is the value of the channel's response at the start.
    pub fn new(plan: Plan, settling_seconds: f64, response: Option<f64>) -> Self {
        Self {
            plateaus: plateaus(&plan),
            plan,
            settling_seconds,
            elapsed: 0.0,
            ending: None,
            interruption: None,
            current: 0,
            before: response,
            during: Vec::new(),
            slices: vec![Vec::new(); Reading::ALL.len()],
            errors: Errors::default(),
            stored_tracking: None,
        }
    }

    /// `None` where the response is another quantity than the setpoint, as a speed is to a signal.
    pub fn tracking(&self) -> Option<Tracking> {
        self.errors.tracking().or(self.stored_tracking)
    }

    pub fn is_partial(&self) -> bool {
        self.ending != Some(EndReason::Completed)
    }

    /// The plateaus that have begun.
    pub fn plateaus(&self) -> &[Plateau] {
        &self.plateaus[..self.plateaus.partition_point(|plateau| plateau.from < self.elapsed)]
    }

    pub fn skips_a_whole_level(&self) -> bool {
        self.plateaus().iter().any(|plateau| plateau.from + self.settling_seconds >= plateau.to)
    }

    /// Whether the plan has a jump, even if the run has not come so far.
    pub fn has_jump(&self) -> bool {
        self.plateaus.iter().any(|plateau| plateau.jumps_from.is_some())
    }

    /// The plateaus that have begun with a jump, each with the setpoint before it.
    pub fn jumps(&self) -> impl Iterator<Item = (f64, &Plateau)> {
        self.plateaus().iter().filter_map(|plateau| Some((plateau.jumps_from?, plateau)))
    }

    /// The readings that have had a number.
    pub fn readings(&self) -> Vec<Reading> {
        let has_values = |reading: &Reading| !self.slices[*reading as usize].is_empty();
        Reading::ALL.iter().copied().filter(has_values).collect()
    }

    fn advance(&mut self, seconds: f64) {
        self.elapsed = seconds.min(self.plan.seconds());
        while let Some(over) =
            self.plateaus.get_mut(self.current).filter(|plateau| plateau.to <= seconds)
        {
            let during = std::mem::take(&mut self.during);
            over.response = over.jumps_from.and_then(|_| Response::of(self.before?, &during));
            self.before = during.last().map(|[_, value]| *value).or(self.before);
            self.current += 1;
        }
    }

    fn add_to_slice(&mut self, seconds: f64, reading: Reading, value: f64) {
        let slices = &mut self.slices[reading as usize];
        slices.resize(SLICES, TimeSlice::default());
        let index = (seconds / self.plan.seconds() * SLICES as f64) as usize;
        let slice = &mut slices[index.min(SLICES - 1)];
        slice.count += 1;
        slice.sums = [slice.sums[0] + seconds, slice.sums[1] + value];
    }

    /// Takes a value that was measured `seconds` after the start.
    pub fn take(&mut self, seconds: f64, reading: Reading, value: f64) {
        if seconds >= self.plan.seconds() || !value.is_finite() {
            return;
        }
        self.advance(seconds);
        self.add_to_slice(seconds, reading, value);
        let channel = self.plan.channel();
        if reading == channel.response() && reading.unit() == channel.unit() {
            self.errors.take(&self.plan, seconds, value);
        }

        let plateau = self.plateaus.get_mut(self.current).filter(|plateau| plateau.from <= seconds);
        match &plateau {
            _ if reading != self.plan.channel().response() => {}
            None => self.before = Some(value),
            Some(plateau) => {
                // Beyond the limit, only the newest sample is kept: the next step starts there.
                self.during.truncate(STEP_SAMPLES);
                self.during.push([seconds - plateau.from, value]);
            }
        }
        let settled = plateau.filter(|plateau| plateau.from + self.settling_seconds <= seconds);
        if let Some(plateau) = settled {
            plateau.tally_mut(reading).add(value);
        }
    }

    /// Takes those of a sample's values that are numbers. Before the clock starts at `started`, joints
    /// are on their way to the first pose.
    pub fn take_sample(&mut self, started: Instant, sample: &Sample) {
        let seconds = sample.at.since(started).as_secs_f64();
        for &(reading, value) in &sample.values {
            match value {
                Ok(value) if sample.at > started => self.take(seconds, reading, value),
                Ok(value) if reading == self.plan.channel().response() => self.before = Some(value),
                _ => {}
            }
        }
    }

    /// Notes why the run stops. The first cause counts, because later ones follow from it.
    pub fn blame(&mut self, cause: Option<Interruption>) {
        if self.interruption.is_none() {
            self.interruption = cause;
        }
    }

    /// Why the run was stopped, if it was and the cause is known.
    pub fn interruption(&self) -> Option<&Interruption> {
        self.interruption.as_ref().filter(|_| self.ending == Some(EndReason::Stopped))
    }

    pub fn end(&mut self, seconds: f64, ending: EndReason) {
        self.advance(if ending == EndReason::Completed { self.plan.seconds() } else { seconds });
        self.ending = Some(ending);
        self.during = Vec::new();
    }

    fn means(&self, reading: Reading) -> impl Iterator<Item = Option<[f64; 2]>> {
        let mean = |slice: &TimeSlice| {
            (slice.count > 0).then(|| slice.sums.map(|sum| sum / f64::from(slice.count)))
        };
        self.slices[reading as usize].iter().map(mean)
    }

    /// `y` against the time, or against another reading.
    pub fn course(&self, x: Option<Reading>, y: Reading) -> Vec<[f64; 2]> {
        let Some(x) = x else { return self.means(y).flatten().collect() };
        // A GIM sends its readings one by one, so each is paired with the last of the other.
        let mut last_x = None;
        let mut points = Vec::new();
        for (x, y) in self.means(x).zip(self.means(y)) {
            last_x = x.or(last_x);
            points.extend(last_x.zip(y).map(|([_, x], [_, y])| [x, y]));
        }
        points
    }
}
