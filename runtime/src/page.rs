use std::ops::{Deref, DerefMut};

use serde::Serialize;

/// The rows of one reply. It derefs to a `Vec`.
///
/// A portal caps a page without saying so, so a short page is not the end of the list. To get every row, stream the
/// request instead of sending it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Page<T, Meta = ()> {
    /// The rows.
    pub items: Vec<T>,
    /// What the method sends beside its rows, such as a cursor.
    pub meta: Meta,
    /// How many rows match in all. Only classic methods count.
    pub total: Option<u64>,
    /// The classic `start` of the next page, if there is one.
    pub next: Option<u64>,
}

impl<T, Meta> Deref for Page<T, Meta> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.items
    }
}

impl<T, Meta> DerefMut for Page<T, Meta> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.items
    }
}

impl<T, Meta> From<Page<T, Meta>> for Vec<T> {
    fn from(page: Page<T, Meta>) -> Self {
        page.items
    }
}

impl<T, Meta> IntoIterator for Page<T, Meta> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a, T, Meta> IntoIterator for &'a Page<T, Meta> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}
