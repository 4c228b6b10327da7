//! The distribution of a passage time, and that over the states.

use super::ask::ask;
use super::chain::mfpt_chain;
use super::passage::mfpt_passage;
use super::pointers::{Buffer, mfpt_layout, slice};
use super::status::mfpt_status;
use crate::runtime::memory;
use crate::{Answer, Real, Result};

/// The chance of arrival by each of `count` times, that of none yet, and the density (in discrete time,
/// the chance of arrival just then). Each output may be NULL. It has a column for each time, and n
/// rows, or one if the passage has `from` or `start`. Times may be in any order, and infinite. The
/// passage has one set and no rewards, and the chain at most one holding time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_cdf_f64(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    times: *const f64,
    count: usize,
    layout: mfpt_layout,
    cdf: *mut f64,
    survival: *mut f64,
    density: *mut f64,
    ld: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe {
        ask(chain, |chain| chain.cdf(passage, (times, count), layout, [cdf, survival, density], ld))
    }
}

/// `mfpt_chain_cdf_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_cdf_f32(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    times: *const f64,
    count: usize,
    layout: mfpt_layout,
    cdf: *mut f32,
    survival: *mut f32,
    density: *mut f32,
    ld: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe {
        ask(chain, |chain| chain.cdf(passage, (times, count), layout, [cdf, survival, density], ld))
    }
}

/// The least time by which the chance of arrival is each of `count` probabilities, and infinite if it
/// never is. The passage, and the shape of `t`, are as for `mfpt_chain_cdf_f64`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_quantile_f64(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    probabilities: *const f64,
    count: usize,
    layout: mfpt_layout,
    t: *mut f64,
    ldt: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.quantile(passage, (probabilities, count), layout, t, ldt)) }
}

/// `mfpt_chain_quantile_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_quantile_f32(
    chain: *const mfpt_chain,
    passage: *const mfpt_passage,
    probabilities: *const f64,
    count: usize,
    layout: mfpt_layout,
    t: *mut f32,
    ldt: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.quantile(passage, (probabilities, count), layout, t, ldt)) }
}

/// The chance of being in each state at each of `count` times, which may be in any order. `p` is `count`
/// by n. `start` has `from` or `start`, and nothing else. An infinite time gives the long run, as
/// `mfpt_chain_stationary_from_f64` does. For any other, the chain has at most one holding time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_transient_f64(
    chain: *const mfpt_chain,
    start: *const mfpt_passage,
    times: *const f64,
    count: usize,
    layout: mfpt_layout,
    p: *mut f64,
    ldp: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.transient(start, (times, count), layout, p, ldp)) }
}

/// `mfpt_chain_transient_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_chain_transient_f32(
    chain: *const mfpt_chain,
    start: *const mfpt_passage,
    times: *const f64,
    count: usize,
    layout: mfpt_layout,
    p: *mut f32,
    ldp: usize,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { ask(chain, |chain| chain.transient(start, (times, count), layout, p, ldp)) }
}

impl mfpt_chain {
    pub(super) unsafe fn transient<T: Real>(
        &self,
        start: *const mfpt_passage,
        (times, count): (*const f64, usize),
        layout: mfpt_layout,
        p: *mut T,
        ldp: usize,
    ) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        unsafe {
            let times = memory::collect(slice("times", times, count)?.iter().copied())?;
            self.with_passage(start, |passage| {
                let start = passage.start_alone()?;
                if count == 0 {
                    return Ok(self.chain.transient(start, &[])?.of(()));
                }
                let p = Buffer::new("p", layout, (count, self.chain.states()), p, ldp)?;
                self.chain.transient_into(start, &times, self.output(&p)?)
            })
        }
    }

    unsafe fn cdf<T: Real>(
        &self,
        passage: *const mfpt_passage,
        (times, count): (*const f64, usize),
        layout: mfpt_layout,
        outputs: [*mut T; 3],
        ld: usize,
    ) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        unsafe {
            let times = memory::collect(slice("times", times, count)?.iter().copied())?;
            self.with_passage(passage, |passage| {
                let (shape, mut taken) =
                    ((passage.results(self.chain.states()), count), vec![self.borrowed]);
                let mut views = [None, None, None];
                for (nth, name) in ["cdf", "survival", "density"].into_iter().enumerate() {
                    if !outputs[nth].is_null() && count > 0 {
                        let buffer = Buffer::new(name, layout, shape, outputs[nth], ld)?;
                        views[nth] = Some(buffer.view_mut(&taken)?);
                        taken.push(buffer.addresses);
                    }
                }
                self.chain.distribution_into(&passage, &times, views)
            })
        }
    }

    unsafe fn quantile<T: Real>(
        &self,
        passage: *const mfpt_passage,
        (probabilities, count): (*const f64, usize),
        layout: mfpt_layout,
        t: *mut T,
        ldt: usize,
    ) -> Result<Answer<()>> {
        // SAFETY: the header's rules on pointers.
        unsafe {
            let chances =
                memory::collect(slice("probabilities", probabilities, count)?.iter().copied())?;
            self.with_passage(passage, |passage| {
                if count == 0 {
                    return Ok(self.chain.quantiles(&passage, &[])?.of(()));
                }
                let t = Buffer::new(
                    "t",
                    layout,
                    (passage.results(self.chain.states()), count),
                    t,
                    ldt,
                )?;
                self.chain.quantiles_into(&passage, &chances, self.output(&t)?)
            })
        }
    }
}
