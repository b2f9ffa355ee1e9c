use std::sync::atomic::{AtomicU32, Ordering};

/// An `id` that no other element has.
pub(super) fn unique_id() -> String {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    format!("control-{}", NEXT.fetch_add(1, Ordering::Relaxed))
}
