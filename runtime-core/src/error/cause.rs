//! Keeps what a failed action gave, with no bound on its type.
//!
//! Generated code writes `(&&&Probe::<E>::NEW).wrapper()`. Method lookup peels one reference at a
//! time, so it picks the best of the traits below that `E` implements.

use alloc::format;
use alloc::string::{String, ToString};
use core::error::Error;
use core::fmt::{Debug, Display};
use core::marker::PhantomData;

use super::BoxError;

/// An action's error, and how to show it.
#[derive(Clone)]
pub struct Cause<E> {
    pub(crate) value: E,
    pub(crate) describe: fn(&E) -> String,
    pub(crate) as_error: fn(&E) -> Option<&(dyn Error + 'static)>,
}

impl Cause<BoxError> {
    /// Wraps the default kind of error.
    pub fn boxed(value: BoxError) -> Self {
        Self { value, describe: ToString::to_string, as_error: |error| Some(&**error) }
    }
}

/// Stands for `E` in method lookup.
pub struct Probe<E>(PhantomData<E>);

impl<E> Probe<E> {
    /// The probe.
    pub const NEW: Self = Self(PhantomData);
}

/// For an `E` that is an error: it is also the `source()`.
pub trait AsError<E> {
    /// The function that wraps an `E`.
    fn wrapper(&self) -> fn(E) -> Cause<E>;
}

impl<E: Error + 'static> AsError<E> for &&Probe<E> {
    fn wrapper(&self) -> fn(E) -> Cause<E> {
        |value| Cause { value, describe: ToString::to_string, as_error: |error| Some(error) }
    }
}

/// For an `E` that can be displayed.
pub trait AsDisplay<E> {
    /// The function that wraps an `E`.
    fn wrapper(&self) -> fn(E) -> Cause<E>;
}

impl<E: Display> AsDisplay<E> for &Probe<E> {
    fn wrapper(&self) -> fn(E) -> Cause<E> {
        |value| Cause { value, describe: ToString::to_string, as_error: |_| None }
    }
}

/// For any other `E`.
pub trait AsDebug<E> {
    /// The function that wraps an `E`.
    fn wrapper(&self) -> fn(E) -> Cause<E>
    where
        E: Debug;
}

impl<E> AsDebug<E> for Probe<E> {
    fn wrapper(&self) -> fn(E) -> Cause<E>
    where
        E: Debug,
    {
        |value| Cause { value, describe: |error| format!("{error:?}"), as_error: |_| None }
    }
}
