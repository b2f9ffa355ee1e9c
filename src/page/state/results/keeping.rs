//! Keeps the results in step with the browser's storage, which `result-store.js` holds.

use js_sys::Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use motorbench_runs::{Label, MOST_RESULTS, Outcome, read_results, write_results};
use wasm_bindgen::prelude::*;

use super::{Keeping, Listed, Results};
use crate::page::state::persistence::StorageProblem;
use crate::page::state::signals::set_if_changed;

#[wasm_bindgen(js_namespace = resultStore)]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn labels() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn read(id: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn add(id: &str, label: &str, whole: &str, most: usize) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn relabel(id: &str, label: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(catch)]
    async fn remove(id: &str) -> Result<JsValue, JsValue>;
}

fn parse(text: JsValue) -> Option<(Label, Option<Outcome>)> {
    read_results(&text.as_string()?).ok()?.pop()
}

impl Results {
    /// Reads the list again, which other tabs may have changed.
    pub fn refresh(self) {
        spawn_local(async move {
            let Ok(texts) = labels().await else { return };
            let texts: Array = texts.unchecked_into();
            let mut stored: Vec<_> = texts.iter().filter_map(|text| Some(parse(text)?.0)).collect();
            set_if_changed(self.unreadable, texts.length() as usize - stored.len());
            let mut list = self.list.get_untracked();
            list.retain_mut(|Listed { label, keeping }| {
                let found = stored
                    .iter()
                    .position(|other| other.id == label.id)
                    .map(|at| stored.swap_remove(at));
                match found {
                    Some(fresh) => *label = Label { number: label.number, ..fresh },
                    None => return !keeping.is_stored(),
                }
                true
            });
            self.last_number.update_value(|last| {
                *last = stored.iter().map(|label| label.number).fold(*last, u32::max);
            });
            for mut label in stored {
                // Two tabs that are open side by side give out the same numbers.
                if list.iter().any(|listed| listed.label.number == label.number) {
                    label.number = self.next_number();
                }
                self.outcomes.write_untracked().retain(|(number, _)| *number != label.number);
                let place = list.partition_point(|listed| listed.label.number < label.number);
                list.insert(place, Listed { label, keeping: Keeping::Kept });
            }
            set_if_changed(self.list, list);
        });
    }

    /// Fetches what a result has measured, unless that is at hand.
    pub fn load(self, number: u32) {
        let is_missing = untrack(|| self.with_outcome(number, |_| ()).is_none());
        let Some(label) = untrack(|| self.label(number)).filter(|_| is_missing) else { return };
        spawn_local(async move {
            match read(&label.id).await.ok().and_then(parse) {
                Some((_, Some(outcome))) => self.put_outcome(number, outcome),
                _ => self.set_keeping(number, Keeping::Unreadable),
            }
        });
    }

    pub(super) fn keep(self, number: u32) {
        self.set_keeping(number, Keeping::Storing);
        spawn_local(async move {
            let texts = untrack(|| {
                let label = self.label(number)?;
                let whole =
                    self.with_outcome(number, |outcome| write_results(&[(&label, Some(outcome))]))?;
                Some([write_results(&[(&label, None)]), whole, label.id])
            });
            let Some([label, whole, id]) = texts else { return };
            let keeping = match add(&id, &label, &whole, MOST_RESULTS).await {
                Ok(had_room) if had_room.is_truthy() => Keeping::Kept,
                Ok(_) => Keeping::NoRoom,
                Err(_) => Keeping::NoStorage,
            };
            self.set_keeping(number, keeping);
            if keeping == Keeping::Kept {
                self.persistence.request();
            }
        });
    }

    /// For the name and the note.
    pub fn edit_label(self, number: u32, edit: impl FnOnce(&mut Label)) {
        self.change(number, |listed| edit(&mut listed.label));
        let Some(label) = untrack(|| self.label(number)) else { return };
        spawn_local(async move {
            if relabel(&label.id, &write_results(&[(&label, None)])).await.is_err() {
                self.persistence.problem.set(Some(StorageProblem::Unavailable));
            }
        });
    }

    /// The room that it makes goes to results that had none.
    pub fn delete(self, numbers: Vec<u32>) {
        spawn_local(async move {
            for Listed { label, keeping } in self.list.get_untracked() {
                if !numbers.contains(&label.number) {
                    continue;
                } else if remove(&label.id).await.is_err() && keeping.is_stored() {
                    self.persistence.problem.set(Some(StorageProblem::Unavailable));
                    continue;
                }
                self.list.write().retain(|listed| listed.label.number != label.number);
                self.outcomes.write().retain(|(number, _)| *number != label.number);
            }
            let waiting =
                self.list.get_untracked().into_iter().filter(|listed| listed.keeping.is_refused());
            waiting.for_each(|listed| self.keep(listed.label.number));
        });
    }
}
