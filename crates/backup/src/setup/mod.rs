//! The set-up of a machine: the name, zero, direction and range of each joint.

mod file;

pub use file::{SetupError, VERSION};
use motorbench_link::actuator::{GearRatio, Placement, Zero};
use motorbench_link::{Address, Family};

#[derive(Clone, Debug, PartialEq)]
pub struct Joint {
    /// It may be empty.
    pub name: String,
    pub family: Family,
    pub id: Address,
    /// For a driver that cannot tell it.
    pub gear_ratio: Option<GearRatio>,
    pub placement: Placement,
}

impl Joint {
    /// In characters.
    pub const LONGEST_NAME: usize = 40;

    pub fn new(family: Family, id: Address) -> Self {
        Self { name: String::new(), family, id, gear_ratio: None, placement: Placement::default() }
    }

    /// Whether the user has said nothing about it that a set-up keeps.
    pub fn is_blank(&self) -> bool {
        self.name.is_empty() && self.placement == Placement::default()
    }
}

/// Why a joint does not fit into a set-up.
#[derive(Clone, Debug, PartialEq)]
pub enum Misfit {
    NameTooLong,
    /// A title could not be told from its unit.
    BracketInName,
    NameTaken(String),
    IdTaken(Address),
    /// An ODrive-style driver's positions shift when it gets a zero or a limit.
    LimitsWithoutZero,
    TooManyJoints,
}

/// No two joints have one name, or one ID with the same kind of driver.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setup {
    joints: Vec<Joint>,
}

impl Setup {
    pub const MOST_JOINTS: usize = 128;

    pub fn joints(&self) -> &[Joint] {
        &self.joints
    }

    pub fn joint(&self, family: Family, id: Address) -> Option<&Joint> {
        self.joints.iter().find(|joint| (joint.family, joint.id) == (family, id))
    }

    /// Whether `joint` could take the place of the one with its ID, or be added.
    pub fn admits(&self, joint: &Joint) -> Result<(), Misfit> {
        let others =
            || self.joints.iter().filter(|it| (it.family, it.id) != (joint.family, joint.id));
        let name = joint.name.to_lowercase();
        if joint.name.chars().count() > Joint::LONGEST_NAME {
            Err(Misfit::NameTooLong)
        } else if name.contains(['(', '[', '{']) {
            Err(Misfit::BracketInName)
        } else if !name.is_empty() && others().any(|other| other.name.to_lowercase() == name) {
            Err(Misfit::NameTaken(joint.name.clone()))
        } else if (joint.family, joint.placement.zero) == (Family::Odrive, Zero::Unset)
            && joint.placement.is_bounded()
        {
            Err(Misfit::LimitsWithoutZero)
        } else if others().count() >= Self::MOST_JOINTS {
            Err(Misfit::TooManyJoints)
        } else {
            Ok(())
        }
    }

    /// Replaces the joint with this ID, or adds one. A blank one is only taken out.
    pub fn put(&mut self, joint: Joint) -> Result<(), Misfit> {
        self.admits(&joint)?;
        self.remove(joint.family, joint.id);
        self.joints.extend(Some(joint).filter(|joint| !joint.is_blank()));
        self.joints.sort_by_key(|joint| (joint.family.name(), joint.id));
        Ok(())
    }

    pub fn remove(&mut self, family: Family, id: Address) {
        self.joints.retain(|joint| (joint.family, joint.id) != (family, id));
    }

    /// The lowest ID that neither a joint nor one of `present` has. ID 1 stays free, because the next
    /// new actuator comes with it.
    pub fn next_free_id(&self, present: &[Address]) -> Address {
        let is_free =
            |id: &Address| !present.contains(id) && self.joints.iter().all(|it| it.id != *id);
        (2..Address::MAX).find(is_free).unwrap_or(Address::MAX)
    }
}
