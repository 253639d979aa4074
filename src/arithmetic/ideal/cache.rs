//! A few recent results of a function, shared between threads.

use crate::Result;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) struct Cache<K, V> {
    /// The most recently used come last.
    entries: Mutex<Vec<(K, Arc<V>)>>,
    capacity: usize,
}

impl<K: PartialEq, V> Cache<K, V> {
    pub const fn new(capacity: usize) -> Self {
        Self { entries: Mutex::new(Vec::new()), capacity }
    }

    /// The value must depend on the key alone. No lock is held while it is computed.
    pub fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let lock = || self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        {
            let mut entries = lock();
            if let Some(i) = entries.iter().rposition(|entry| entry.0 == key) {
                entries[i..].rotate_left(1);
                return Ok(entries[entries.len() - 1].1.clone());
            }
        }
        let value = Arc::new(compute()?);
        let mut entries = lock();
        if entries.len() >= self.capacity {
            entries.remove(0);
        }
        entries.push((key, value.clone()));
        Ok(value)
    }
}
