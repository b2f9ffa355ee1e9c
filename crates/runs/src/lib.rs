//! Test runs: their plans as files and templates, and what is measured while a motor follows one.
//!
//! `motorbench-link` carries a plan out.
//!
//! ```
//! use motorbench_link::{Family, Reading};
//! use motorbench_runs::{Draft, Outcome};
//!
//! let file = b"time (s),speed (rpm)\n0,30\n2,30\n";
//! let plan = Draft::from_file(file, Family::Gim.channels())?.plan(None)?;
//!
//! // The first second of each level is left out, so that the motor can settle.
//! let mut outcome = Outcome::new(plan, 1.0, None);
//! for (seconds, rpm) in [(0.5, 12.0), (1.0, 29.0), (1.5, 31.0)] {
//!     outcome.take(seconds, Reading::Speed, rpm);
//! }
//! assert_eq!(outcome.plateaus()[0].tally(Reading::Speed).unwrap().mean(), 30.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod briefing;
mod comparison;
mod draft;
mod file;
mod joints;
mod lesson;
mod outcome;
mod response;
mod results;
mod stored;
mod stretch;
mod template;
mod thinning;

pub use briefing::{Briefing, Departure};
pub use comparison::{SharedLevel, shared_levels};
pub use draft::{Draft, FlawedRow, Row};
pub use file::{
    ColumnUnit, FileError, Hidden, HiddenRows, Import, JointLayout, JointsImport, LARGEST_FILE,
    LARGEST_WORKBOOK, MOST_ROWS, Outline, Part, Parts, Picks, Question, RowChoice, RunFile,
    Selection, Sheet, StepsBack,
};
pub use joints::{JointDraft, MOST_JOINTS, is_same_name, joints_to_csv, namesakes};
pub use lesson::Lesson;
pub use outcome::interruption::Interruption;
pub use outcome::tracking::Tracking;
pub use outcome::{Outcome, Plateau, Tally};
pub use response::Response;
pub use results::{
    LARGEST_RESULTS_FILE, Label, MOST_RESULTS_IN_FILE, ResultsError, read_results, write_results,
};
pub use stretch::{Stretch, StretchError};
pub use template::{Shape, Template, TemplateFields};
