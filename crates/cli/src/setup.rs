//! A machine's set-up as a file, and what the user says of its joints' poses.

use std::path::{Path, PathBuf};

use clap::Args;
use motorbench_backup::LARGEST_FILE;
use motorbench_host::Connection;
use motorbench_host::setup::{Joint, Setup, SetupError};
use motorbench_link::actuator::Placement;
use motorbench_link::run::Channel;
use motorbench_link::{Address, Family, Refusal, Unit};
use motorbench_notation::decode;
use motorbench_notation::number::split_unit;
use motorbench_runs::{ColumnUnit, is_same_name};
use motorbench_text::describe::joint::setup_error;
use motorbench_text::number::{self, Range};
use motorbench_text::{describe, t};

use crate::device::Device;
use crate::failure::{Failure, Outcome};
use crate::files;
use crate::terminal::Terminal;

pub fn read(path: &Path) -> Outcome<Setup> {
    let bytes = files::read(path, LARGEST_FILE, &setup_error(&SetupError::TooLarge))?;
    Setup::parse(&decode(&bytes)).map_err(|error| files::not_opened(path, &setup_error(&error)))
}

/// A set-up that a command changes. Its file need not exist yet.
pub struct SetupFile {
    path: PathBuf,
    pub setup: Setup,
}

impl SetupFile {
    pub fn existing(path: PathBuf) -> Outcome<Self> {
        read(&path).map(|setup| Self { path, setup })
    }

    /// A path that cannot be written is known before a driver is changed.
    pub fn open(path: PathBuf) -> Outcome<Self> {
        let setup = if path.exists() { read(&path)? } else { Setup::default() };
        files::check_replaceable(&path).map(|()| Self { path, setup })
    }

    pub fn save(&mut self, joint: Joint) -> Outcome {
        let misfit = |misfit| Failure::bad_input(describe::joint::misfit(&misfit));
        self.setup.put(joint).map_err(misfit)?;
        files::replace(&self.path, &self.setup.to_text())
    }

    pub fn confirmation(&self) -> String {
        t!("cli-setup-saved", path = self.path.display().to_string())
    }
}

/// The kind of driver that the set-up's joints have, unless the options name another.
pub fn family(setup: &Setup, device: &Device) -> Outcome<Option<Family>> {
    let mut families = Vec::from_iter(setup.joints().iter().map(|joint| joint.family));
    families.dedup();
    let named = device.family();
    match families[..] {
        _ if named.is_some_and(|named| families.contains(&named)) => Ok(named),
        [] => Ok(None),
        [only] if named.is_none_or(|named| named == only.sold_as()) => Ok(Some(only)),
        _ => {
            let options = Vec::from_iter(families.iter().map(|family| family.name())).join(", ");
            Err(Failure::bad_input(t!("cli-setup-other-device", options)))
        }
    }
}

/// The connected driver's joint in the set-up, or a blank one. It is given its placement.
pub fn take_up(setup: &Setup, id: Address, connection: &mut Connection) -> Outcome<Joint> {
    let family = connection.family();
    let mut joint = setup.joint(family, id).cloned().unwrap_or(Joint::new(family, id));
    let given = connection.profile().gear_ratio.filter(|_| family != Family::Gim);
    if let Some((kept, given)) = joint.gear_ratio.zip(given).filter(|(kept, given)| kept != given) {
        let remedy = t!("cli-gear-differs", joint = title(&joint), kept = kept.get());
        return Err(Failure::bad_option("gear", &given.get().to_string(), &remedy));
    }
    joint.gear_ratio = joint.gear_ratio.or(given);
    match family.sold_as() {
        Family::Gim => connection.set_up(&joint)?,
        _ => connection.select(id)?,
    }
    Ok(joint)
}

/// In rad. An error is the remedy. A bare 45 could mean degrees or rad, so it needs its unit.
pub fn angle(text: &str) -> Result<f64, String> {
    let (digits, unit) = split_unit(text.trim());
    let units = ColumnUnit::of_channel(Channel::Position);
    let factor = ColumnUnit::spelt(unit).and_then(|unit| unit.factor(units));
    let widest = Placement::RANGE.max / factor.unwrap_or(1.0);
    let range = Range::float(-widest, widest, Unit::None);
    match (range.parse(digits), factor) {
        (Ok(number), Some(factor)) => Ok(number * factor),
        (Ok(0.0), None) if unit.is_empty() => Ok(0.0),
        (Err(error), Some(_)) if !digits.is_empty() => Err(describe::number_error(error, &range)),
        _ => Err(t!("cli-angle-form").into()),
    }
}

pub fn limit(angle: Option<f64>) -> String {
    angle.map_or(t!("joint-no-limit").into(), |angle| degrees(angle, 1))
}

fn degrees(angle: f64, decimals: usize) -> String {
    number::format(angle.to_degrees(), decimals) + "°"
}

/// Such as "knee", or "ID 3" for a joint without a name.
pub fn title(joint: &Joint) -> String {
    if joint.name.is_empty() { t!("cli-joint-by-id", id = joint.id) } else { joint.name.clone() }
}

#[derive(Args)]
#[command(next_help_heading = "Poses, for drivers that lose their count of turns at power-off")]
pub struct Poses {
    /// Say roughly where a joint stands, such as knee=40deg. Its name or its ID will do
    #[arg(long, value_name = "JOINT=ANGLE")]
    pose: Vec<String>,
    /// Take the other joints to stand where they read
    #[arg(long)]
    trust_pose: bool,
}

impl Poses {
    /// Where the user has said that each of the joints stands.
    fn stated(&self, joints: &[Joint]) -> Outcome<Vec<Option<f64>>> {
        let mut stated = vec![None; joints.len()];
        for text in &self.pose {
            let refuse = |remedy: String| Failure::bad_option("pose", text, &remedy);
            let (name, value) = text.rsplit_once('=').unwrap_or((text, ""));
            let is_meant = |it: &Joint| is_same_name(&it.name, name) || name.parse() == Ok(it.id);
            let options = Vec::from_iter(joints.iter().map(title)).join(", ");
            let index = joints.iter().position(is_meant);
            let index = index.ok_or_else(|| refuse(t!("form-one-of", options)))?;
            stated[index] = Some(angle(value).map_err(refuse)?);
        }
        Ok(stated)
    }

    pub fn are_stated(&self) -> bool {
        !self.pose.is_empty()
    }

    /// Asks about the joints that have lost their pose, unless the options answer that. Returns
    /// the joints whose offsets have changed, which the set-up has to keep.
    pub fn confirm(
        &self,
        joints: &[Joint],
        connection: &mut Connection,
        terminal: &Terminal,
    ) -> Outcome<Vec<Joint>> {
        let (mut doubtful, mut corrected) = (Vec::new(), Vec::new());
        for (joint, stated) in joints.iter().zip(self.stated(joints)?) {
            if !joint.placement.needs_pose() {
                continue;
            }
            connection.select(joint.id)?;
            let state = connection.joint()?;
            if let Some(position) = stated {
                connection.confirm_pose(position)?;
                let placement = connection.joint()?.placement;
                corrected.extend(
                    (placement != joint.placement).then(|| Joint { placement, ..joint.clone() }),
                );
            } else if state.has_lost_pose {
                let unsteady = motorbench_host::Error::Refused(Refusal::Unsteady);
                let position = state.resting_position.ok_or(unsteady)?;
                let (angle, within) = (degrees(position, 0), degrees(state.pose_tolerance, 1));
                terminal.say(&t!("cli-pose-reads", joint = title(joint), angle, within));
                doubtful.push((joint.id, position));
            }
        }
        if !doubtful.is_empty() {
            terminal.say(t!("cli-pose-doubt"));
            terminal.confirm(t!("cli-ask-pose"), "--trust-pose", self.trust_pose)?;
        }
        for (id, position) in doubtful {
            connection.select(id)?;
            connection.confirm_pose(position)?;
        }
        Ok(corrected)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn an_angle_needs_its_unit_unless_it_is_zero() {
        let read = ["-90deg", "45,0 °", "0.5 turns", "2rad", "0"].map(|text| angle(text).unwrap());
        assert_eq!(read, [-PI / 2.0, PI / 4.0, PI, 2.0, 0.0]);
        for text in ["45", "deg", "45rpm", "", "nan deg"] {
            assert!(angle(text).unwrap_err().contains("such as -45deg"), "{text}");
        }
        assert!(angle("1,500deg").unwrap_err().contains("could mean"));
        assert!(angle("2000 turns").unwrap_err().contains("1000"));
    }
}
