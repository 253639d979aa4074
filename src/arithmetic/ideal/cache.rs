//! A few recent results of a function, shared between threads.

use crate::Result;
use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) struct Cache<K, V> {
    /// The most recently used come last.
    entries: Mutex<Vec<(K, Arc<V>)>>,
    capacity: usize,
}

trait Clear {
    fn clear(&self);
}

impl<K, V> Clear for Cache<K, V> {
    fn clear(&self) {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}

/// The caches that a thread has added to. They are emptied when it ends, because FLINT disguises its pointers, and a
/// leak checker would take cached integers for lost.
struct Filled(RefCell<Vec<&'static dyn Clear>>);

impl Drop for Filled {
    fn drop(&mut self) {
        self.0.get_mut().iter().for_each(|cache| cache.clear());
    }
}

thread_local!(static FILLED: Filled = const { Filled(RefCell::new(Vec::new())) });

impl<K: PartialEq, V> Cache<K, V> {
    pub const fn new(capacity: usize) -> Self {
        Self { entries: Mutex::new(Vec::new()), capacity }
    }

    /// The value must depend on the key alone. No lock is held while it is computed.
    pub fn get(&'static self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let lock = || self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        {
            let mut entries = lock();
            if let Some(i) = entries.iter().rposition(|entry| entry.0 == key) {
                entries[i..].rotate_left(1);
                return Ok(entries[entries.len() - 1].1.clone());
            }
        }
        let value = Arc::new(compute()?);
        // While the thread shuts down there is nothing more to arrange.
        let _ = FILLED.try_with(|filled| {
            let mut filled = filled.0.borrow_mut();
            if !filled.iter().any(|&cache| std::ptr::addr_eq(cache, self)) {
                filled.push(self);
            }
        });
        let mut entries = lock();
        if entries.len() >= self.capacity {
            entries.remove(0);
        }
        entries.push((key, value.clone()));
        Ok(value)
    }
}
