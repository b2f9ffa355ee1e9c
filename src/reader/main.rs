//! Reads run files in a worker of its own, which the page starts for one file.
//!
//! The page stays responsive meanwhile, and gets all the memory back afterwards. `reader-loader.js`
//! calls these functions, and `page::state::file_reader` is the other end.

#[cfg(target_arch = "wasm32")]
mod exports {
    use std::cell::RefCell;

    use motorbench_runs::{Question, RunFile};
    use wasm_bindgen::prelude::wasm_bindgen;

    thread_local! {
        static FILE: RefCell<Option<RunFile>> = const { RefCell::new(None) };
    }

    /// Answers with the outlines of the file's tables.
    #[wasm_bindgen]
    pub fn open_file(bytes: &[u8]) -> Option<Vec<u8>> {
        let outlines = motorbench_workbook::open(bytes).map(|file| {
            let outlines = file.outlines();
            FILE.set(Some(file));
            outlines
        });
        postcard::to_allocvec(&outlines).ok()
    }

    /// The question holds a table's index and a [`Question`].
    #[wasm_bindgen]
    pub fn import_run(question: &[u8]) -> Option<Vec<u8>> {
        let (table, question) = postcard::from_bytes(question).ok()?;
        FILE.with_borrow(|file| match question {
            Question::Run(selection, rows) => {
                postcard::to_allocvec(&file.as_ref()?.import(table, selection, &rows)).ok()
            }
            Question::Joints(layout, hidden) => {
                postcard::to_allocvec(&file.as_ref()?.import_joints(table, &layout, hidden)).ok()
            }
        })
    }
}

fn main() {}
