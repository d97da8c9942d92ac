//! Remembering work by the text that it was done on. Exhibits repeat most of their words and formulas.

use std::collections::HashMap;

/// It forgets everything at `MOST` entries, so that memory does not grow with a batch.
pub(crate) struct Memo<V, const MOST: usize>(HashMap<Box<str>, V>);

impl<V, const MOST: usize> Default for Memo<V, MOST> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<V: Clone, const MOST: usize> Memo<V, MOST> {
    pub fn get(&self, text: &str) -> Option<V> {
        self.0.get(text).cloned()
    }

    pub fn keep(&mut self, text: &str, value: V) -> V {
        if self.0.len() >= MOST {
            self.0.clear();
        }
        self.0.insert(text.into(), value.clone());
        value
    }
}
