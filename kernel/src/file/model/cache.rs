//! Values that are computed once for a file, found by their type.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

/// The bounds keep a `Model` free to cross threads and `catch_unwind`.
pub(crate) trait Cached: Any + Send + Sync + UnwindSafe + RefUnwindSafe {}
impl<T: Any + Send + Sync + UnwindSafe + RefUnwindSafe> Cached for T {}

/// A list with one `OnceLock<T>` for each type that has been asked for.
#[derive(Default)]
pub(crate) struct Cache(OnceLock<(Box<dyn Cached>, Box<Cache>)>);

impl Cache {
    pub fn get_or_init<T: Cached>(&self, compute: impl FnOnce() -> T) -> &T {
        let (slot, rest) = self
            .0
            .get_or_init(|| (Box::new(OnceLock::<T>::new()), Box::default()));
        match (&**slot as &dyn Any).downcast_ref::<OnceLock<T>>() {
            Some(slot) => slot.get_or_init(compute),
            None => rest.get_or_init(compute),
        }
    }
}
