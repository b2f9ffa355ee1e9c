//! Which controller follows which part of a plan.

use std::path::PathBuf;

use clap::Args;
use motorbench_host::setup::Setup;
use motorbench_link::{Address, Family};
use motorbench_runs::{JointDraft, is_same_name, namesakes};
use motorbench_text::t;

use crate::device::Device;
use crate::failure::{Failure, Outcome};
use crate::setup::{self, SetupFile};

#[derive(Args)]
#[command(next_help_heading = "Several joints")]
pub struct Joints {
    /// The joints' names, zeros, directions and limits, as the page or gim set has saved them
    #[arg(long, value_name = "FILE")]
    setup: Option<PathBuf>,
    /// The ID that follows a joint's column or rows, or none to leave them out
    #[arg(long, value_name = "NAME=ID", conflicts_with = "rows_of")]
    joint: Vec<String>,
}

pub struct Cast {
    pub file: Option<SetupFile>,
    pub setup: Setup,
    /// The kind of driver that the set-up is used for.
    pub family: Option<Family>,
    assigned: Vec<(String, Option<Address>)>,
}

fn assignment(text: &str) -> Outcome<(String, Option<Address>)> {
    let refuse = || Failure::bad_option("joint", text, t!("cli-joint-form"));
    let (name, id) = text.rsplit_once('=').ok_or_else(refuse)?;
    let id = (!id.trim().eq_ignore_ascii_case("none")).then(|| id.trim().parse());
    Ok((name.trim().into(), id.transpose().map_err(|_| refuse())?))
}

impl Joints {
    pub fn read(self, device: &Device) -> Outcome<Cast> {
        let file = self.setup.map(SetupFile::existing).transpose()?;
        let setup = file.as_ref().map(|file| file.setup.clone()).unwrap_or_default();
        let assigned = self.joint.iter().map(|text| assignment(text)).collect::<Outcome<_>>()?;
        Ok(Cast { family: setup::family(&setup, device)?, file, setup, assigned })
    }
}

impl Cast {
    fn known(&self) -> impl Iterator<Item = (&String, Address)> {
        let own = self.setup.joints().iter().filter(|joint| Some(joint.family) == self.family);
        own.map(|joint| (&joint.name, joint.id))
    }

    pub fn names(&self) -> Vec<String> {
        let assigned = self.assigned.iter().map(|(name, _)| name);
        assigned.chain(self.known().map(|(name, _)| name)).cloned().collect()
    }

    /// The joints that are known to take part while the plan has not been read.
    pub fn assigned(&self) -> Vec<(String, Address)> {
        self.assigned.iter().filter_map(|(name, id)| Some((name.clone(), (*id)?))).collect()
    }

    pub fn has_assignments(&self) -> bool {
        !self.assigned.is_empty()
    }

    /// Gives each joint of a plan its ID. An error is the cause with its remedy.
    pub fn assign(&self, joints: Vec<JointDraft>) -> Result<Vec<(Address, JointDraft)>, String> {
        let in_plan = |name: &str| joints.iter().any(|joint| is_same_name(&joint.name, name));
        if let Some((name, _)) = self.assigned.iter().find(|(name, _)| !in_plan(name)) {
            let names = Vec::from_iter(joints.iter().map(|joint| joint.name.as_str()));
            return Err(t!("cli-joint-not-in-plan", name, options = names.join(", ")));
        }
        let (names, ids): (Vec<_>, Vec<_>) = self.known().map(|(it, id)| (it.clone(), id)).unzip();
        let mut cast: Vec<(Address, JointDraft)> = Vec::new();
        for (namesake, joint) in namesakes(&joints, &names).into_iter().zip(joints) {
            let assigned = self.assigned.iter().rfind(|(name, _)| is_same_name(name, &joint.name));
            let id = assigned.map(|(_, id)| *id).or(namesake.map(|index| Some(ids[index])));
            let Some(id) = id.ok_or_else(|| t!("cli-joint-unknown", name = &joint.name))? else {
                continue;
            };
            if let Some((_, other)) = cast.iter().find(|(taken, _)| *taken == id) {
                return Err(t!("cli-joint-twice", first = &other.name, second = &joint.name, id));
            }
            cast.push((id, joint));
        }
        if cast.is_empty() { Err(t!("cli-no-joint-left").into()) } else { Ok(cast) }
    }
}
