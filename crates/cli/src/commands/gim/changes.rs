//! Reads the `NAME=VALUE` pairs of `gim set`.

use motorbench_link::configuration::{Item, Setting};
use motorbench_link::{Address, Profile, Unit};
use motorbench_text::number::Range;
use motorbench_text::{describe, t};

use crate::failure::{Failure, Outcome};
use crate::setup::angle;

/// What a set-up keeps. The driver knows nothing of these.
const OF_SETUP: [&str; 4] = ["name", "reversed", "lowest", "highest"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    At(f64),
    /// Where the joint stands.
    Here,
    None,
}

#[derive(Debug, Default, PartialEq)]
pub struct Changes {
    pub settings: Vec<Setting>,
    pub id: Option<Address>,
    pub name: Option<String>,
    pub is_reversed: Option<bool>,
    pub lowest: Option<Limit>,
    pub highest: Option<Limit>,
}

fn limit(text: &str) -> Result<Limit, String> {
    match text {
        "here" => Ok(Limit::Here),
        "none" => Ok(Limit::None),
        _ => angle(text).map(Limit::At),
    }
}

fn number(text: &str, range: Range) -> Result<f64, String> {
    range.parse(text).map_err(|error| describe::number_error(error, &range))
}

impl Changes {
    /// `next_id` is what `id=next` gives. Only a set-up can tell it, or keep a name.
    pub fn parse(pairs: &[String], profile: &Profile, next_id: Option<Address>) -> Outcome<Self> {
        let mut changes = Self::default();
        let mut names = Vec::new();
        for pair in pairs {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            let name = name.trim().to_lowercase().replace('-', "_");
            let taken = match names.contains(&name) {
                true => Err(t!("cli-set-twice").into()),
                false => changes.take(&name, value.trim(), profile, next_id),
            };
            taken.map_err(|remedy| Failure::bad_input(t!("cli-bad-change", pair, remedy)))?;
            names.push(name);
        }
        Ok(changes)
    }

    /// An error is the remedy.
    fn take(
        &mut self,
        name: &str,
        value: &str,
        profile: &Profile,
        next_id: Option<Address>,
    ) -> Result<(), String> {
        let mut items = Item::all(profile.family);
        items.retain(|item| item.is_writable());
        let item = items.iter().copied().find(|item| item.name() == name);
        let word = value.to_lowercase();
        let needs_setup = || t!("cli-needs-setup").to_owned();
        match (name, item) {
            _ if OF_SETUP.contains(&name) && next_id.is_none() => return Err(needs_setup()),
            ("name", _) => self.name = Some(value.into()),
            ("reversed", _) => {
                let one_of = |_| t!("form-one-of", options = "true, false");
                self.is_reversed = Some(word.parse().map_err(one_of)?);
            }
            ("lowest", _) => self.lowest = Some(limit(&word)?),
            ("highest", _) => self.highest = Some(limit(&word)?),
            _ if name == "id" || item.is_some_and(Item::is_address) => {
                let ids = profile.addresses().unwrap_or(0..=0);
                let ids = Range::whole(*ids.start(), *ids.end(), Unit::None);
                self.id = Some(match word.as_str() {
                    "next" => next_id.ok_or_else(needs_setup)?,
                    _ => number(value, ids)? as Address,
                });
            }
            (_, Some(item)) => {
                let [min, max] = item.limits(Some(profile.via));
                let range = if item.is_float() { Range::float } else { Range::whole };
                let range = range(min, max, item.unit());
                let setting = Setting::new(item, number(value, range)?);
                let out_of_range = |it: motorbench_link::OutOfRange| {
                    t!("number-out-of-range", min = it.min, max = it.max)
                };
                self.settings.push(setting.map_err(out_of_range)?);
            }
            (_, None) => {
                let of_driver = items.iter().filter(|it| !it.is_address()).map(|it| it.name());
                let names = Vec::from_iter(["id"].into_iter().chain(OF_SETUP).chain(of_driver));
                return Err(t!("form-one-of", options = names.join(", ")));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use motorbench_host::Options;
    use motorbench_link::gim;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn parse(pairs: &str, next_id: Option<Address>) -> Result<Changes, String> {
        let profile = "device=gim".parse::<Options>().unwrap().profile;
        let pairs = Vec::from_iter(pairs.split(';').map(String::from));
        Changes::parse(&pairs, &profile, next_id).map_err(|failure| failure.message)
    }

    #[test]
    fn names_are_those_of_a_backup_and_of_a_setup() {
        let changes =
            parse("Gear-Ratio=9;id=next;name=Left hip;reversed=TRUE;lowest=here", Some(4));
        let expected = Changes {
            settings: vec![gim::Setting::new(gim::Item::GearRatio, 9.0).unwrap().into()],
            id: Some(4),
            name: Some("Left hip".into()),
            is_reversed: Some(true),
            lowest: Some(Limit::Here),
            highest: None,
        };
        assert_eq!(changes, Ok(expected));
        assert_eq!(parse("can_id=7", None).unwrap().id, Some(7));
    }

    #[test]
    fn what_could_be_misread_is_refused_with_a_remedy() {
        for (pairs, next_id, remedy) in [
            ("name=hip", None, "--setup"),
            ("id=next", None, "--setup"),
            ("id=0", None, "use 1 to"),
            ("id=2;id=3", None, "twice"),
            ("highest=90", Some(2), "such as -45deg"),
            ("reversed=maybe", Some(2), "true, false"),
            ("gear_ratio=8.5", None, "step"),
            ("gear", None, "id, name, reversed, lowest, highest, "),
        ] {
            let message = parse(pairs, next_id).unwrap_err();
            assert!(message.contains(remedy), "{message}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]
        #[test]
        fn a_limit_that_is_accepted_fits_a_placement(
            parts in prop::collection::vec(
                prop::sample::select(vec!["1", "-", "e99", ".", ",", "°", "turns", "rad", "inf", "="]),
                0..6,
            ),
        ) {
            let parsed = parse(&format!("lowest={}", parts.concat()), Some(2));
            if let Ok(Changes { lowest: Some(Limit::At(angle)), .. }) = parsed {
                prop_assert!(angle.abs() <= 6283.2);
            }
        }
    }
}
