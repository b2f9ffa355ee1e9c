//! A run for several controllers, such as the joints of a leg.

use motorbench_link::Unit;
use motorbench_link::run::{Channel, Plan};
use motorbench_notation::number::unmistakable;
use motorbench_notation::sheet::Dialect;
use serde::{Deserialize, Serialize};

use crate::draft::Draft;

pub const MOST_JOINTS: usize = 32;

/// One controller's part of a run. All parts count their time from the same moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JointDraft {
    pub name: String,
    pub draft: Draft,
}

/// Whether two names are the same but for their case, spaces and punctuation.
pub fn is_same_name(first: &str, second: &str) -> bool {
    let letters = |name: &str| name.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    first == second || (letters(first) == letters(second) && !letters(first).is_empty())
}

/// For each of `joints`, the index of the one among `names` that is its namesake beyond doubt.
pub fn namesakes(joints: &[JointDraft], names: &[String]) -> Vec<Option<usize>> {
    let namesake = |joint: &JointDraft| {
        let rivals = joints.iter().filter(|other| is_same_name(&other.name, &joint.name));
        let mut found = (0..names.len()).filter(|index| is_same_name(&names[*index], &joint.name));
        found.next().filter(|_| found.next().is_none() && rivals.count() == 1)
    };
    joints.iter().map(namesake).collect()
}

/// With a column for each joint, and angles in degrees. A cell is empty where its joint has no row.
pub fn joints_to_csv(joints: &[JointDraft], dialect: Dialect) -> String {
    let is_angle = |joint: &JointDraft| joint.draft.channel == Channel::Position;
    let title = |joint: &JointDraft| match joint.draft.channel.unit() {
        Unit::Radian => format!("{} (deg)", joint.name),
        unit => format!("{} ({unit})", joint.name),
    };
    let titles = Vec::from_iter(["time (s)".into()].into_iter().chain(joints.iter().map(title)));
    let mut out = dialect.header(&titles);
    let mut rows = Vec::from_iter(joints.iter().map(|joint| joint.draft.rows.iter().peekable()));
    loop {
        let next = rows.iter_mut().filter_map(|rows| Some(rows.peek()?.point.seconds));
        let Some(seconds) = next.reduce(f64::min).filter(|it| *it <= Plan::LONGEST_SECONDS) else {
            return out;
        };
        dialect.number(&mut out, Some(unmistakable(seconds)));
        for (joint, rows) in joints.iter().zip(&mut rows) {
            let value = rows.next_if(|row| row.point.seconds == seconds).map(|row| row.point.value);
            let in_degrees = |angle: f64| (angle.to_degrees() * 1e6).round() / 1e6;
            let value = if is_angle(joint) { value.map(in_degrees) } else { value };
            dialect.number(&mut out, value.map(unmistakable));
        }
        dialect.end_row(&mut out);
    }
}
