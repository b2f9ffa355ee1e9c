use motorbench_link::run::{Channel, Plan, Point};
use motorbench_runs::Draft;

use crate::pairs;

#[test]
fn a_row_added_anywhere_leaves_a_valid_plan() {
    const LONGEST: f64 = Plan::LONGEST_SECONDS;
    let jumps = [(0.0, 0.0), (0.0, 10.0), (2.0, 20.0), (2.0, 0.0)];
    for (rows, after, place, new) in [
        (&jumps[..], 0, 2, (1.0, 15.0)),
        (&jumps, 1, 2, (1.0, 15.0)),
        (&jumps, 2, 4, (3.0, 0.0)),
        (&jumps, 3, 4, (3.0, 0.0)),
        (&[(0.0, 0.0), (LONGEST, 5.0)], 1, 2, (LONGEST, 5.0)),
    ] {
        let points = rows.iter().map(|&(seconds, value)| Point { seconds, value });
        let mut draft = Draft::new(Channel::Speed, points.collect());
        draft.insert_after(after);
        assert_eq!(pairs(&draft), [&rows[..place], &[new], &rows[place..]].concat());
        assert_eq!(draft.plan(None).err(), None);
    }
}
