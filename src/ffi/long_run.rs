//! Stationary distributions, and Kemeny's constant.

use super::ask::ask;
use super::chain::mfpt_chain;
use super::form::optional_output;
use super::passage::mfpt_passage;
use super::pointers::{Buffer, MFPT_COL_MAJOR, mfpt_layout};
use super::status::mfpt_status;
use crate::error::fail;
use crate::{Answer, Real, Result};
use std::ffi::c_int;

/// The long-run share of time in each state. `p` is `rows` by n: a row for each closed class,
/// in the order of their first states. `rows` must be what `mfpt_chain_closed_classes` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_stationary_f64(
    chain: *const mfpt_chain,
    layout: mfpt_layout,
    rows: usize,
    p: *mut f64,
    ldp: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.stationary(layout, rows, p, ldp)) }
}

/// `mfpt_chain_stationary_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_stationary_f32(
    chain: *const mfpt_chain,
    layout: mfpt_layout,
    rows: usize,
    p: *mut f32,
    ldp: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.stationary(layout, rows, p, ldp)) }
}

/// The one long-run share of time in each of the n states, from a start. Each closed class counts by the
/// chance of ending in it. `start` has `from` or `start`, and nothing else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_stationary_from_f64(
    chain: *const mfpt_chain,
    start: *const mfpt_passage,
    p: *mut f64,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.transient(start, (&f64::INFINITY, 1), MFPT_COL_MAJOR, p, 1)) }
}

/// `mfpt_chain_stationary_from_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_stationary_from_f32(
    chain: *const mfpt_chain,
    start: *const mfpt_passage,
    p: *mut f32,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.transient(start, (&f64::INFINITY, 1), MFPT_COL_MAJOR, p, 1)) }
}

/// Kemeny's constant: the mean time from a state of the closed class to one drawn from the
/// stationary distribution, counting 0 for the state itself. With several closed classes the
/// status is `MFPT_ERROR_NO_ANSWER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_kemeny_f64(
    chain: *const mfpt_chain,
    constant: *mut f64,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.kemeny(constant)) }
}

/// `mfpt_chain_kemeny_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_kemeny_f32(
    chain: *const mfpt_chain,
    constant: *mut f32,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.kemeny(constant)) }
}

/// The communicating classes, numbered from the largest down, and from `first_state`. `class_of` has the
/// class of each of the n states. `is_closed` has room for n entries, of which the first `*count` are set:
/// to 1 for a class that no transition leaves, and else to 0. Each output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_classes(
    chain: *const mfpt_chain,
    class_of: *mut usize,
    is_closed: *mut c_int,
    count: *mut usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe {
        ask(chain, |handle| {
            let (n, mut taken) = (handle.chain.states(), vec![handle.borrowed]);
            let class_of = optional_output("class_of", class_of, n, &mut taken)?;
            let is_closed = optional_output("is_closed", is_closed, n, &mut taken)?;
            let count = optional_output("count", count, 1, &mut taken)?;
            let answer = handle.chain.classes()?;
            class_of
                .iter_mut()
                .zip(&answer.value.class_of)
                .for_each(|(to, class)| *to = class + handle.first_state);
            is_closed
                .iter_mut()
                .zip(&answer.value.is_closed)
                .for_each(|(to, &closed)| *to = closed.into());
            count.fill(answer.value.is_closed.len());
            Ok(answer.of(()))
        })
    }
}

impl mfpt_chain {
    unsafe fn stationary<T: Real>(
        &self,
        layout: mfpt_layout,
        rows: usize,
        p: *mut T,
        ldp: usize,
    ) -> Result<Answer<()>> {
        let classes = self.chain.closed_classes()?;
        if rows != classes {
            fail!(
                Argument,
                "rows is {rows}, but the chain has {classes} closed classes. Give p a row for each."
            );
        }
        let p = Buffer::new("p", layout, (rows, self.chain.states()), p, ldp)?;
        // SAFETY: the header's rules on pointers.
        self.chain.stationary_into(unsafe { self.output(&p) }?)
    }

    unsafe fn kemeny<T: Real>(&self, constant: *mut T) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        let constant = unsafe { self.vector("constant", constant, 1) }?;
        let answer = self.chain.kemeny_in()?;
        constant[0] = answer.value;
        Ok(answer.of(()))
    }
}
