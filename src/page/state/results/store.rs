//! Results in IndexedDB. Each is there twice, by its ID: whole, and as its label alone for the list.

use idb::{KeyRange, ObjectStore};
use motorbench_runs::{Label, Outcome, read_results, write_results};
use wasm_bindgen::JsValue;

use crate::store::{Database, Unavailable};

/// The page answers the user between two reads.
const LABELS_PER_READ: u32 = 200;
const DATABASE: Database = Database {
    name: "motorbench-results",
    version: 1,
    stores: [("labels", None), ("results", None)],
};

fn parse(text: &JsValue) -> Option<(Label, Option<Outcome>)> {
    read_results(&text.as_string()?).ok()?.pop()
}

async fn get(
    store: &ObjectStore,
    id: &str,
) -> Result<Option<(Label, Option<Outcome>)>, Unavailable> {
    Ok(store.get(JsValue::from(id))?.await?.as_ref().and_then(parse))
}

fn put_label(labels: &ObjectStore, label: &Label) -> Result<(), Unavailable> {
    labels.put(&write_results(&[(label, None)]).into(), Some(&label.id.as_str().into()))?;
    Ok(())
}

/// `None` stands for one that cannot be read.
pub async fn labels() -> Result<Vec<Option<Label>>, Unavailable> {
    let (mut all, mut last) = (Vec::new(), None::<JsValue>);
    loop {
        let work = async |[labels, _]: [ObjectStore; 2]| {
            let rest =
                last.as_ref().map(|key| KeyRange::lower_bound(key, Some(true))).transpose()?;
            let rest = || rest.clone().map(Into::into);
            let keys = labels.get_all_keys(rest(), Some(LABELS_PER_READ))?.await?;
            Ok((keys, labels.get_all(rest(), Some(LABELS_PER_READ))?.await?))
        };
        let (mut keys, texts) = DATABASE.read(work).await?;
        all.extend(texts.iter().map(|text| Some(parse(text)?.0)));
        last = keys.pop();
        if texts.len() < LABELS_PER_READ as usize {
            return Ok(all);
        }
    }
}

pub async fn outcome(id: &str) -> Option<Outcome> {
    DATABASE.read(async |[_, wholes]| get(&wholes, id).await).await.ok()??.1
}

/// `whole` is the text of its file. A result that `grows` keeps the name and the note that are
/// stored, because another tab may have changed them.
pub async fn put(mut label: Label, whole: &str, grows: bool) -> Result<(), Unavailable> {
    let work = async |[labels, wholes]: [ObjectStore; 2]| {
        wholes.put(&whole.into(), Some(&label.id.as_str().into()))?;
        if let Some((stored, _)) = get(&labels, &label.id).await?.filter(|_| grows) {
            label.name = stored.name;
            label.note = stored.note;
        }
        put_label(&labels, &label)
    };
    DATABASE.write(work).await
}

/// Starts from what is stored now, so that another tab's changes are kept.
pub async fn relabel(id: &str, edit: impl FnOnce(&mut Label)) -> Result<(), Unavailable> {
    let work = async |[labels, _]: [ObjectStore; 2]| {
        let (mut label, _) = get(&labels, id).await?.ok_or(Unavailable)?;
        edit(&mut label);
        put_label(&labels, &label)
    };
    DATABASE.write(work).await
}

pub async fn remove(id: &str) -> Result<(), Unavailable> {
    let work = async |stores: [ObjectStore; 2]| {
        for store in stores {
            store.delete(JsValue::from(id))?;
        }
        Ok(())
    };
    DATABASE.write(work).await
}
