use motorbench_link::Family::Gim;
use motorbench_runs::{FileError, Part, Parts, RowChoice, RunFile};

use crate::{open, pairs};

/// A space stands for the end of a row.
fn table(titles: &str, rows: &str) -> String {
    format!("{titles}\n{}", rows.replace(' ', "\n"))
}

fn rows_of(text: &str, part: Part) -> Result<Vec<(f64, f64)>, FileError> {
    let file = RunFile::from_text(text.as_bytes())?;
    let selection = file.outlines()[0].clear_selection(Gim.channels())?.unwrap();
    let choice = RowChoice { part: Some(part), hidden: None };
    Ok(pairs(&file.import(0, selection, &choice)?.draft))
}

#[test]
fn a_log_with_a_row_for_each_joint_asks_which_is_meant() {
    for (title, rows, names) in [
        ("name", "0,a,1 0,b,7 1,a,2 1,b,8", ["a", "b"]),
        ("jointName", "0,a,1 0.01,b,7 0.02,b,7 0.03,b,7 1,a,2 1.01,b,8", ["a", "b"]),
        ("CAN ID", "0,1,1 0.5,2,7 1,1,2 1.5,2,8", ["1", "2"]),
        ("Achse", "0,x,1 1,x,2 0,y,7 1,y,8", ["x", "y"]),
        ("side", "0,L,1 0.5,R,7 1,L,2 1.5,R,8", ["L", "R"]),
        ("leg", "0,L,1 1,L,2 0,R,7 1,R,8", ["L", "R"]),
        ("m", "0,1,1 0,2,7 1,1,2 1,2,8", ["1", "2"]),
    ] {
        let log = table(&format!("time,{title},speed"), rows);
        let parts = Parts { title: Some(title.into()), names: names.map(String::from).into() };
        assert_eq!(open(Gim, &log), Err(FileError::SeveralParts(parts)));
        assert_eq!(rows_of(&log, Part::Named(names[0].into())), Ok(vec![(0.0, 1.0), (1.0, 2.0)]));
    }
}

#[test]
fn it_takes_as_many_columns_as_tell_the_series_apart() {
    let rows =
        |time| format!("{time},L,front,1,1 {time},L,rear,1,2 {time},R,front,2,3 {time},R,rear,2,4");
    let log = table("time,wheel,axis,motor,speed", &[rows(0), rows(1)].join(" "));
    assert_eq!(rows_of(&log, Part::Named("R:front".into())), Ok(vec![(0.0, 3.0), (1.0, 3.0)]));
    assert!(matches!(rows_of(&log, Part::Named("R".into())), Err(FileError::SeveralParts(_))));
}

#[test]
fn rows_that_only_look_like_several_series_can_be_taken_whole() {
    let plan = table("time,name,speed", "0,down,0 1,up,9 2,down,0 3,up,9");
    assert_eq!(rows_of(&plan, Part::All), Ok(vec![(0.0, 0.0), (1.0, 9.0), (2.0, 0.0), (3.0, 9.0)]));
}

#[test]
fn the_labels_of_an_ordinary_plan_ask_nothing() {
    for (title, rows) in [
        ("note", "0,down,0 1,up,9 2,down,0 3,up,9"),
        ("phase", "0,down,0 1,up,9 2,down,0 3,up,9"),
        ("name", "0,warm,0 1,warm,9 2,test,9 3,test,0"),
        ("name", "0,hip,0 1,hip,9"),
        ("id", "0,1,0 1,2,9 2,3,0"),
        ("level", "0,low,0 1,low,0 1,high,9 2,high,9 2,low,0 3,low,0 3,high,9 4,high,9"),
        ("motor 2", "0,0,0 1,5,9 2,0,0 3,5,9"),
        ("U (V)", "0,24.1,0 1,24.2,9 2,24.1,0 3,24.2,9"),
    ] {
        let import = open(Gim, &table(&format!("time,{title},speed"), rows)).unwrap();
        assert_eq!(import.draft.rows.len(), rows.split(' ').count(), "{title}");
    }
}
