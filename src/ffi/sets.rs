//! Passages to sets: their chances, their means, and where they go.

use super::ask::{States, ask};
use super::chain::mfpt_chain;
use super::passage::mfpt_passage;
use super::pointers::{Buffer, addresses, mfpt_layout, slice_mut};
use super::status::mfpt_status;
use crate::error::fail;
use crate::{Answer, Passage, Real, Result};

/// The mean and the variance of the time to a set: 0 on it, and infinite where arrival is not
/// certain (or, for a conditional passage, not possible). Each output has n entries, or one if
/// the passage has `from` or `start`, for one set after another. `variance` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_to_f64(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    mean: *mut f64,
    variance: *mut f64,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.time_to(passage, mean, variance)) }
}

/// `mfpt_chain_to_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_to_f32(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    mean: *mut f32,
    variance: *mut f32,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.time_to(passage, mean, variance)) }
}

/// The probability, from each of the n states, of ever reaching `targets` without first
/// visiting `avoid`. With states to avoid, this is the committor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_hitprob_f64(
    chain: *const mfpt_chain,
    targets: *const usize,
    target_count: usize,
    avoid: *const usize,
    avoid_count: usize,
    h: *mut f64,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.hitprob((targets, target_count), (avoid, avoid_count), h)) }
}

/// `mfpt_chain_hitprob_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_hitprob_f32(
    chain: *const mfpt_chain,
    targets: *const usize,
    target_count: usize,
    avoid: *const usize,
    avoid_count: usize,
    h: *mut f32,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.hitprob((targets, target_count), (avoid, avoid_count), h)) }
}

/// That probability for each of the passage's sets, with the others avoided. `h` has n entries, or
/// one if the passage has `from` or `start`, for one set after another. It has no condition or rewards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_fates_f64(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    h: *mut f64,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.fates(passage, h)) }
}

/// `mfpt_chain_fates_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_fates_f32(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    h: *mut f32,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.fates(passage, h)) }
}

/// The expected time in each state (column) before the walk stops at a target or an avoided state. It
/// is infinite where the walk stays for ever. `m` is n by n, or 1 by n if the passage has `from` or
/// `start`. The passage has one set, and no condition or rewards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_visits_f64(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    layout: mfpt_layout,
    m: *mut f64,
    ldm: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.visits(passage, layout, m, ldm)) }
}

/// `mfpt_chain_visits_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_visits_f32(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    layout: mfpt_layout,
    m: *mut f32,
    ldm: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.visits(passage, layout, m, ldm)) }
}

/// The mean time from each of the passage's k sets (row) to each (column), at one solve for each. `m` is k
/// by k. A start is weighted by the stationary distribution, and the diagonal is 0. The sets may
/// overlap, and the passage has nothing else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_between_sets_f64(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    layout: mfpt_layout,
    m: *mut f64,
    ldm: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.between_sets(passage, layout, m, ldm)) }
}

/// `mfpt_chain_between_sets_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_between_sets_f32(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    layout: mfpt_layout,
    m: *mut f32,
    ldm: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.between_sets(passage, layout, m, ldm)) }
}

impl mfpt_chain {
    unsafe fn between_sets<T: Real>(
        &self,
        passage: *const mfpt_passage,
        layout: mfpt_layout,
        m: *mut T,
        ldm: usize,
    ) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        unsafe {
            self.with_passage(passage, |passage| {
                if passage.start.is_some() || passage.is_limited() || passage.conditional || passage.rewards.is_some() || !passage.avoid.is_empty() {
                    fail!(Argument, "the times between sets take only the sets. Leave out the rest of the passage.");
                }
                let sets = passage.sets();
                let m = Buffer::new("m", layout, (sets.len(), sets.len()), m, ldm)?;
                self.chain.between_sets_into(sets, self.output(&m)?)
            })
        }
    }

    unsafe fn time_to<T: Real>(
        &self,
        passage: *const mfpt_passage,
        mean: *mut T,
        variance: *mut T,
    ) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        unsafe {
            self.with_passage(passage, |mut passage| {
                passage.variance = !variance.is_null();
                let count =
                    passage.results(self.chain.states()).saturating_mul(passage.sets().len());
                let taken = [self.borrowed, addresses("mean", mean, count)?];
                let variance = if passage.variance {
                    slice_mut("variance", variance, count, &taken)?
                } else {
                    &mut []
                };
                self.chain.time_to_into(&passage, self.vector("mean", mean, count)?, variance)
            })
        }
    }

    unsafe fn hitprob<T: Real>(
        &self,
        targets: States,
        avoid: States,
        h: *mut T,
    ) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        let (targets, avoid, h) = unsafe {
            (
                self.list("targets", targets)?,
                self.list("avoid", avoid)?,
                self.vector("h", h, self.chain.states())?,
            )
        };
        self.chain.chances_into(&Passage::to(&targets).avoiding(&avoid), h)
    }

    unsafe fn fates<T: Real>(&self, passage: *const mfpt_passage, h: *mut T) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        unsafe {
            self.with_passage(passage, |passage| {
                let count =
                    passage.results(self.chain.states()).saturating_mul(passage.sets().len());
                self.chain.chances_into(&passage, self.vector("h", h, count)?)
            })
        }
    }

    unsafe fn visits<T: Real>(
        &self,
        passage: *const mfpt_passage,
        layout: mfpt_layout,
        m: *mut T,
        ldm: usize,
    ) -> Result<Answer<()>> {
        let n = self.chain.states();
        // SAFETY: the header's rules on pointers.
        unsafe {
            self.with_passage(passage, |passage| {
                let m = Buffer::new("m", layout, (passage.results(n), n), m, ldm)?;
                self.chain.visits_into(&passage, self.output(&m)?)
            })
        }
    }
}
