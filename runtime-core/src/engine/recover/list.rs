//! A stack that is copied in constant time, because copies share what they have in common.

use alloc::rc::Rc;

#[derive(Clone)]
pub(super) struct List<T>(Option<Rc<(T, List<T>)>>);

impl<T: Copy> List<T> {
    pub const EMPTY: Self = Self(None);

    pub fn top(&self) -> Option<&T> {
        self.0.as_ref().map(|link| &link.0)
    }

    pub fn push(&mut self, value: T) {
        self.0 = Some(Rc::new((value, Self(self.0.take()))));
    }

    pub fn pop(&mut self) -> Option<T> {
        let link = self.0.take()?;
        self.0.clone_from(&link.1.0);
        Some(link.0)
    }
}

/// Without this a long list would be dropped by recursion.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = rest.0.take();
        }
    }
}
