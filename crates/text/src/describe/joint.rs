//! A joint's set-up.

use motorbench_backup::LARGEST_FILE;
use motorbench_backup::setup::{Joint, Misfit, Setup, SetupError, VERSION};
use motorbench_link::actuator::{Notice, Placement, Zero};
use motorbench_link::{Family, Reading, Unit};

use super::{DeviceName, Tone};
use crate::t;
use crate::units::Conversion;

pub fn angle(angle: f64) -> String {
    Conversion::of(Unit::Radian).amount(angle, Reading::Position.decimals())
}

/// For a position that is known to 0.01 rad.
pub fn rough_angle(angle: f64) -> String {
    Conversion::of(Unit::Radian).amount(angle, 2)
}

/// Such as "knee (3)", or "GIM 3" for a joint without a name.
pub fn title(joint: &Joint) -> String {
    let name = Some(joint.name.clone()).filter(|name| !name.is_empty());
    DeviceName { family: Some(joint.family), stations: vec![(joint.id, name)], port: None }
        .to_string()
}

/// Its limits, its direction and its zero.
pub fn summary(joint: &Joint) -> String {
    let Placement { zero: kept, is_reversed, lowest, highest, .. } = joint.placement;
    let [lowest, highest] =
        [lowest, highest].map(|it| it.map_or(t!("joint-no-limit").into(), angle));
    let limits = t!("joint-limits", lowest, highest);
    let reversed = is_reversed.then_some(t!("joint-is-reversed"));
    Vec::from_iter([limits.as_str()].into_iter().chain(reversed).chain([zero(kept)])).join(" ")
}

pub fn zero(zero: Zero) -> &'static str {
    match zero {
        Zero::Unset => t!("joint-zero-unset"),
        Zero::InDriver => t!("joint-zero-in-driver"),
        Zero::InSetup => t!("joint-zero-in-setup"),
        Zero::Void => t!("joint-zero-void"),
    }
}

/// What to know before a joint with this placement gets a new zero.
pub fn zero_consequence(family: Family, placement: Placement) -> String {
    let kept = match family {
        Family::Gim => t!("joint-zero-consequence-gim"),
        Family::Gdz => t!("joint-zero-consequence-gdz"),
        _ => t!("joint-zero-consequence-odrive"),
    };
    let limits = placement.is_bounded().then_some(t!("joint-zero-moves-limits"));
    Vec::from_iter([t!("joint-zero-consequence"), kept].into_iter().chain(limits)).join(" ")
}

pub(super) fn notice(notice: Notice) -> (String, Tone) {
    let (text, tone) = match notice {
        Notice::Zeroed(Zero::InDriver) => (t!("joint-zeroed-in-driver"), Tone::Plain),
        Notice::Zeroed(_) => (t!("joint-zeroed-in-setup"), Tone::Plain),
        Notice::ZeroUnproven => (t!("joint-zero-unproven"), Tone::Warning),
        Notice::PoseConfirmed => (t!("joint-pose-confirmed"), Tone::Plain),
    };
    (text.into(), tone)
}

pub fn misfit(misfit: &Misfit) -> String {
    match misfit {
        Misfit::NameTooLong => t!("setup-name-too-long", longest = Joint::LONGEST_NAME),
        Misfit::BracketInName => t!("setup-bracket-in-name").into(),
        Misfit::NameTaken(name) => t!("setup-name-taken", name),
        Misfit::IdTaken(id) => t!("setup-id-taken", id = *id),
        Misfit::LimitsWithoutZero => t!("setup-limits-need-zero").into(),
        Misfit::TooManyJoints => t!("setup-too-many", most = Setup::MOST_JOINTS),
    }
}

pub fn setup_error(error: &SetupError) -> String {
    match error {
        SetupError::Unreadable => t!("run-unreadable").into(),
        SetupError::TooLarge => t!("setup-too-large", limit = LARGEST_FILE / 1024),
        SetupError::NotASetup => t!("setup-foreign").into(),
        &SetupError::InvalidJson { line, column } => t!("setup-broken", line, column),
        SetupError::UnknownVersion(version) => t!("setup-newer", version, known = VERSION),
        SetupError::MissingKey(key) => t!("setup-lacks", key),
        SetupError::RepeatedKey(key) => t!("setup-twice", key),
        SetupError::UnknownKey(key) => t!("setup-unknown-key", key),
        SetupError::BadValue(key, value) => {
            let remedy = match *key {
                "device" => t!("form-one-of", options = "gim, gdz, odrive"),
                "zero" => t!("form-one-of", options = "driver, setup, none, void"),
                "reversed" => t!("form-one-of", options = "true, false"),
                "id" => t!("setup-use-id").into(),
                "gear" => t!("number-out-of-range", min = 1, max = 1000),
                _ => t!("setup-use-degrees").into(),
            };
            t!("setup-bad-value", key, value, remedy)
        }
        SetupError::LimitsCrossed => t!("refusal-limits-crossed").into(),
        SetupError::Misfit(cause) => misfit(cause),
        SetupError::InJoint(number, cause) => {
            t!("setup-in-joint", number = *number, cause = setup_error(cause))
        }
    }
}
