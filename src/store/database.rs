//! The one way into IndexedDB.

use std::cell::RefCell;
use std::collections::BTreeMap;

use idb::{KeyPath, ObjectStore, Transaction, TransactionMode};
use js_sys::Promise;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Event, IdbDatabase, IdbTransaction};

/// The storage is forbidden or full, or a later release has changed its layout.
#[derive(Clone, Copy, Debug)]
pub struct Unavailable;

impl From<idb::Error> for Unavailable {
    fn from(_: idb::Error) -> Self {
        Self
    }
}

impl From<JsValue> for Unavailable {
    fn from(_: JsValue) -> Self {
        Self
    }
}

thread_local! {
    static OPEN: RefCell<BTreeMap<&'static str, idb::Database>> = RefCell::default();
}

/// It has a store of small things to list, and one with their content.
pub struct Database {
    pub name: &'static str,
    pub version: u32,
    /// Each store's name, and the field that holds its key if a value has one.
    pub stores: [(&'static str, Option<&'static str>); 2],
}

impl Database {
    pub async fn read<T>(
        &self,
        work: impl AsyncFnOnce([ObjectStore; 2]) -> Result<T, Unavailable>,
    ) -> Result<T, Unavailable> {
        work(self.stores_of(&self.begin(TransactionMode::ReadOnly).await?)?).await
    }

    /// All of `work` is stored, or none of it. It may await nothing but its own requests.
    pub async fn write<T>(
        &self,
        work: impl AsyncFnOnce([ObjectStore; 2]) -> Result<T, Unavailable>,
    ) -> Result<T, Unavailable> {
        let transaction = self.begin(TransactionMode::ReadWrite).await?;
        let stores = self.stores_of(&transaction)?;
        let transaction = IdbTransaction::from(transaction);
        // The crate's own future ends at a failed request, and the abort that follows then calls a
        // dropped closure. In the worker, that error would count as a crash.
        let end: Promise = Promise::new(&mut |end, _| {
            transaction.set_oncomplete(Some(&end));
            transaction.set_onabort(Some(&end));
        });
        let outcome = work(stores).await.inspect_err(|_| drop(transaction.abort()));
        let is_stored = end.await?.unchecked_into::<Event>().type_() == "complete";
        if is_stored { outcome } else { Err(Unavailable) }
    }

    fn stores_of(&self, transaction: &Transaction) -> Result<[ObjectStore; 2], Unavailable> {
        let [list, content] = self.stores.map(|(name, _)| transaction.object_store(name));
        Ok([list?, content?])
    }

    /// A connection is closed when the site's data are cleared, or for an upgrade. The next
    /// transaction then opens a new one.
    async fn begin(&self, mode: TransactionMode) -> Result<Transaction, Unavailable> {
        let names = self.stores.map(|(name, _)| name);
        let begun = OPEN.with_borrow(|open| open.get(self.name)?.transaction(&names, mode).ok());
        if let Some(transaction) = begun {
            return Ok(transaction);
        }
        let connection = self.open().await?;
        let transaction = connection.transaction(&names, mode)?;
        OPEN.with_borrow_mut(|open| open.insert(self.name, connection));
        Ok(transaction)
    }

    async fn open(&self) -> Result<idb::Database, Unavailable> {
        let mut builder = idb::Database::builder(self.name).version(self.version);
        for (name, key) in self.stores {
            let key_path = key.map(KeyPath::new_single);
            builder = builder.add_object_store(ObjectStore::builder(name).key_path(key_path));
        }
        let mut connection = builder.build().await?;
        // Otherwise a later release in another tab would wait until this one is closed.
        connection.on_version_change(|event| {
            event.target().iter().for_each(|it| it.unchecked_ref::<IdbDatabase>().close())
        });
        connection.forget_callbacks();
        Ok(connection)
    }
}
