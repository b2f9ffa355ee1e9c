//! The small stand-ins, against the standard library's.

use std::collections::BTreeMap;

use motorbench::number;
use motorbench_link::short;
use proptest::prelude::*;

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_sort_is_stable(mut items in prop::collection::vec((0..5u8, any::<u8>()), 0..20)) {
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        short::sort_by_key(&mut items, |item| item.0);
        prop_assert_eq!(items, expected);
    }

    #[test]
    fn the_map_acts_like_a_tree(edits in prop::collection::vec((0..8u8, any::<Option<u8>>()), 0..30)) {
        let (mut map, mut tree) = (short::Map::default(), BTreeMap::new());
        for (key, value) in edits {
            match value {
                Some(value) => {
                    map.insert(key, value);
                    tree.insert(key, value);
                }
                None => prop_assert_eq!(map.remove(&key), tree.remove(&key)),
            }
        }
        prop_assert!(map.iter().eq(&tree));
    }

    #[test]
    fn plain_numbers_read_as_in_rust(text in "[-+]?[0-9]{0,6}(\\.[0-9]{0,9})?([eE][-+]?[0-9]?)?[x .]?") {
        prop_assert_eq!(number::read_plain(&text), text.parse().ok());
    }
}
