//! What little a browser tells of an adapter, and which one has come back after a loss.

use motorbench_text::describe;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Adapter {
    /// Stands for the browser's port object. An adapter that is plugged in again may get a new one.
    pub key: u32,
    /// Vendor and product ID. Identical adapters share them.
    pub usb: Option<[u16; 2]>,
    /// Its place among those of its kind, from 1. Plugging reshuffles it, but alike in every tab.
    pub ordinal: usize,
}

impl Adapter {
    pub fn name(self) -> String {
        describe::adapter(self.usb, self.ordinal)
    }

    /// The Web Lock by which a tab announces that it has this adapter open.
    pub fn lock_name(self) -> String {
        let [vendor, product] = self.usb.unwrap_or_default();
        format!("motorbench-port-{vendor:04x}-{product:04x}-{}", self.ordinal)
    }
}

/// The adapter of a connection that has lost its port.
#[derive(Clone, Debug, PartialEq)]
pub struct Missing {
    pub adapter: Adapter,
    /// The keys of those that were plugged in beside it, so cannot be it.
    pub bystanders: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Return {
    Certain(Adapter),
    /// The user has to choose among these, if there are any.
    Possible(Vec<Adapter>),
}

impl Missing {
    fn could_be(&self, adapter: Adapter) -> bool {
        adapter.usb == self.adapter.usb && !self.bystanders.contains(&adapter.key)
    }

    /// Looks among the `free` adapters. `all` are the missing ones, this one included.
    pub fn find(&self, all: &[Self], free: &[Adapter]) -> Return {
        if let Some(same) = free.iter().find(|adapter| adapter.key == self.adapter.key) {
            return Return::Certain(*same);
        }
        let possible: Vec<_> =
            free.iter().copied().filter(|adapter| self.could_be(*adapter)).collect();
        match possible[..] {
            [only] if all.iter().filter(|missing| missing.could_be(only)).count() == 1 => {
                Return::Certain(only)
            }
            _ => Return::Possible(possible),
        }
    }
}
