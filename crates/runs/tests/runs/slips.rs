use motorbench_link::Family::{Gim, Sls};
use motorbench_runs::FileError;
use proptest::prelude::*;

use crate::{open, pairs};

#[test]
fn quotation_marks_that_swallow_rows_or_cells_are_named_by_their_row() {
    for (text, row) in [
        ("time,speed,note\n0,0,idle\n1,9,\"\n2,30,\"\n3,0,end", 3),
        ("time;speed;note\n0;0;\"8 prop\n1;30;\n2;9;9\" prop\n3;0;", 2),
        ("note,time,speed\nidle,0,0\n\",1,30\n\",2,9\nend,3,0", 3),
        ("time,note,speed\n0,idle,0\n1,\",30\n2,\",9\n3,end,0", 3),
        ("time,speed,\"note\n0,30,9\" prop\n1,9,\n2,0,", 1),
        ("time,speed,note\n# old,,\"8\n0,30,9\"\n1,9,\n2,0,", 2),
        ("Test 4\n\"8 prop\ntime,speed\n0,0\n1,9", 2),
        ("time,prop,hub,speed,U (V)\n0,a,b,0,24\n1,\",\",9,24", 3),
    ] {
        assert_eq!(open(Gim, text), Err(FileError::StrayQuote(row)), "{text}");
    }
}

#[test]
fn a_decimal_comma_between_commas_is_named_by_its_row() {
    for (text, error) in [
        ("time,speed,\n0,0,\n0,5,30,\n2,30,", FileError::TooManyCells(3)),
        ("time,speed,remark\n0.0,0,idle\n0,5,30,up", FileError::TooManyCells(3)),
        ("time,speed\n0.0,0\n0.5,30,5", FileError::TooManyCells(3)),
        ("time,speed\n0,0,0\n0,5,30", FileError::TooManyCells(2)),
        ("time,speed,note\n0,0,idle\n0,5,30", FileError::NumberAsNote(3)),
        ("time,speed,comment\n0,0\n2,30,5", FileError::NumberAsNote(3)),
    ] {
        assert_eq!(open(Gim, text), Err(error), "{text}");
    }
}

#[test]
fn ordinary_notes_and_other_columns_are_no_slips() {
    for text in [
        "time,speed,note\n0,0,\"first, 5 s\nthen more\"\n2,30,9\" prop",
        "time,speed,note\n0,0,hold, then stop\n2,30,3 blades",
        "time,speed,note\n0.0,0,idle\n2.0,30,12",
        "time,speed,note\n0,0,1\n2,30,2",
        "time,speed,\n0,0,\n2,30,42",
        "time,speed,status\n0,0,ok\n2,30,7",
        "time;speed;note\n0;0;idle\n2;30;12",
    ] {
        let run = open(Gim, text).map(|import| pairs(&import.draft));
        assert_eq!(run, Ok(vec![(0.0, 0.0), (2.0, 30.0)]), "{text}");
    }
}

#[test]
fn a_log_may_have_more_cells_than_titles() {
    for servo in ["", "1500"] {
        let row = |time, signal| format!("{time},{signal},{servo},0.2,,2800,0.5,\n");
        let titles = "Time (s),ESC signal (µs),Servo (µs),Thrust (N),App message,\n";
        let log = [titles, &row("0.25", 1000), &row("1.25", 1400)].concat();
        assert_eq!(pairs(&open(Sls, &log).unwrap().draft), [(0.0, 1000.0), (1.0, 1400.0)]);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn whatever_quotation_marks_the_notes_have_no_row_is_lost(
        notes in prop::collection::vec(["[a \"]{0,3}", "[a \"]{0,3}"], 2..6),
        separator in "[,;]",
    ) {
        let row = |(time, [before, after]): (usize, &[String; 2])| format!("{before},{time},7,{after}\n");
        let rows: String = notes.iter().enumerate().map(row).collect();
        if let Ok(import) = open(Gim, &format!("note,time,speed,remark\n{rows}").replace(',', &separator)) {
            let typed: Vec<_> = (0..notes.len()).map(|time| (time as f64, 7.0)).collect();
            prop_assert_eq!(pairs(&import.draft), typed);
        }
    }
}
