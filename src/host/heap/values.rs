//! The values that a heap owns, by their keys.

use std::any::Any;
use std::cell::Cell;

use super::Reserve;
use crate::error::{Error, Result};

/// What a userdata holds in place of a value. Its finalizer calls [`super::Heap::finalize`].
#[derive(Default)]
pub struct Key {
    index: Cell<Option<usize>>,
    is_finalized: Cell<bool>,
    pub(super) growth: Cell<usize>,
}

impl Key {
    /// The bytes that its value has grown by since this was last asked.
    #[inline(always)]
    pub fn take_growth(&self) -> usize {
        self.growth.take()
    }

    #[inline(always)]
    pub(super) fn is_finalized(&self) -> bool {
        self.is_finalized.get()
    }
}

#[derive(Default)]
pub struct Values {
    places: Vec<Place>,
    first_free: Option<usize>,
}

enum Place {
    /// With the next free one.
    Free(Option<usize>),
    Taken(Option<Box<dyn Any + Send>>),
}

const WRONG_KEY: Error = Error::Internal("wrong key");

impl Values {
    #[inline(always)]
    pub fn get_or_build<T: Any + Send>(
        &mut self,
        key: &Key,
        reserve: Reserve,
        build: impl FnOnce() -> Result<T>,
    ) -> Result<&mut T> {
        let index = key.index.get().map_or_else(|| self.take_place(key, reserve), Ok)?;
        let Some(Place::Taken(place)) = self.places.get_mut(index) else { return Err(WRONG_KEY) };
        let value = match place {
            Some(value) => value,
            None => place.insert(Box::new(build()?)),
        };
        value.downcast_mut().ok_or(WRONG_KEY)
    }

    #[cold]
    fn take_place(&mut self, key: &Key, reserve: Reserve) -> Result<usize> {
        let count = self.places.len();
        let index = self.first_free.unwrap_or(count);
        if let Some(place) = self.places.get_mut(index) {
            let Place::Free(next) = *place else { return Err(WRONG_KEY) };
            (self.first_free, *place) = (next, Place::Taken(None));
        } else if count < self.places.capacity() || reserve((2 * count + 8) * size_of::<Place>()) {
            self.places.push(Place::Taken(None));
        } else {
            return Err(Error::OUT_OF_MEMORY);
        }
        key.index.set(Some(index));
        Ok(index)
    }

    pub fn remove(&mut self, key: &Key) {
        key.is_finalized.set(true);
        let index = key.index.take();
        if let Some(place) = index.and_then(|index| self.places.get_mut(index)) {
            *place = Place::Free(std::mem::replace(&mut self.first_free, index));
        }
    }

    /// Drops every value. The keys keep their places.
    pub fn clear(&mut self) {
        for place in &mut self.places {
            if let Place::Taken(value) = place {
                *value = None;
            }
        }
    }
}
