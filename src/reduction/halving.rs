//! All the passage times of an irreducible chain, in about 2.2·n³ flops.
//!
//! Split the states into halves a and b. A walk from b enters a with distribution X after a
//! mean time t. The chain censored to a, with weights Q_aa + Q_ab·X and time weights
//! μ_a + Q_ab·t, has the same passage times M_aa, and then M_ba = t + X·M_aa. Likewise with
//! the halves swapped.

use super::block::{leave, split};
use crate::Result;
use crate::kernels::{MatMut, MatRef, Reborrow, ReborrowMut, Scalar};
use crate::kernels::{as_column_mut, carve, column, column_mut, copy, footprint, multiply_add};
use crate::runtime::{Work, memory};

/// The multiply-adds that `n` states take.
pub fn madds(n: usize) -> f64 {
    10.0 / 9.0 * (n as f64).powi(3)
}

/// Overwrites the weights `q` with the passage times, zero on the diagonal, and `mu` with
/// μⱼ + Σₖ qⱼₖ·mₖⱼ, the numerator of each return time. The workspace is about n² numbers.
pub fn passage_times<S: Scalar>(q: MatMut<'_, S>, mu: &mut [S], work: Work<'_>) -> Result<()> {
    let mut scratch = memory::zeros(scratch_for(mu.len()))?;
    halve(q, mu, &mut scratch, work)
}

fn scratch_for(n: usize) -> usize {
    if n <= 2 {
        return 0;
    }
    let (a, b) = (split(n), n - split(n));
    let entries = footprint(a, b + 1) + footprint(b, a + 1);
    entries + scratch_within(a) + scratch_within(b)
}

/// What one half needs, first for its factors and then for its own halves.
fn scratch_within(n: usize) -> usize {
    // Small halves are given a bound, which is cheaper to find than their exact need.
    if n < 128 { 2 * n * n } else { footprint(n, n).max(scratch_for(n)) }
}

fn halve<S: Scalar>(
    mut q: MatMut<'_, S>,
    mu: &mut [S],
    scratch: &mut [S],
    work: Work<'_>,
) -> Result<()> {
    let n = mu.len();
    if n <= 2 {
        if n == 2 {
            let (m_01, m_10) = (mu[0] / q[(0, 1)], mu[1] / q[(1, 0)]);
            (mu[0], mu[1]) = (mu[0] + q[(0, 1)] * m_10, mu[1] + q[(1, 0)] * m_01);
            (q[(0, 1)], q[(1, 0)]) = (m_01, m_10);
        }
        (0..n).for_each(|j| q[(j, j)] = S::ZERO);
        return Ok(());
    }
    let work = work.fork_if(n * n * n * S::COST > 1 << 18);
    let (a, b) = (split(n), n - split(n));
    let (mut q_aa, q_ab, q_ba, mut q_bb) = q.split_at_mut(a, a);
    let (mu_a, mu_b) = mu.split_at_mut(a);
    let (mut into_a, scratch) = carve(scratch, b, a + 1);
    let (mut into_b, scratch) = carve(scratch, a, b + 1);
    let (scratch_a, scratch_b) = scratch.split_at_mut(scratch_within(a));

    // Each step overwrites blocks of q that the other half reads in the step before.
    work.join(
        || find_entry(into_b.rb_mut(), q_aa.rb(), q_ab.rb(), mu_a, scratch_a, work),
        || find_entry(into_a.rb_mut(), q_bb.rb(), q_ba.rb(), mu_b, scratch_b, work),
    )?;
    work.join(
        || censor(q_aa.rb_mut(), mu_a, q_ab.rb(), into_a.rb(), work),
        || censor(q_bb.rb_mut(), mu_b, q_ba.rb(), into_b.rb(), work),
    )?;
    let finish = |mut inside: MatMut<'_, S>, outside, entry, mu: &mut [S], scratch: &mut [S]| {
        halve(inside.rb_mut(), mu, scratch, work)?;
        extend(outside, entry, inside.rb(), work)
    };
    work.join(
        || finish(q_aa, q_ba, into_a.rb(), mu_a, scratch_a),
        || finish(q_bb, q_ab, into_b.rb(), mu_b, scratch_b),
    )?;
    Ok(())
}

/// Fills `entry` with [X t]: where and when a walk from one half enters the other.
fn find_entry<S: Scalar>(
    mut entry: MatMut<'_, S>,
    within: MatRef<'_, S>,
    across: MatRef<'_, S>,
    mu: &[S],
    scratch: &mut [S],
    work: Work<'_>,
) -> Result<()> {
    let (mut factors, _) = carve(scratch, mu.len(), mu.len());
    copy(factors.rb_mut(), within);
    copy(entry.rb_mut().subcols_mut(0, across.ncols()), across);
    column_mut(entry.rb_mut(), across.ncols()).copy_from_slice(mu);
    leave(factors, entry, across.ncols(), work)
}

/// Folds the excursions `across` to other states, which return by `entry` = [X t], into the
/// weights and time weights of the kept states.
pub fn censor<S: Scalar>(
    kept: MatMut<'_, S>,
    mu: &mut [S],
    across: MatRef<'_, S>,
    entry: MatRef<'_, S>,
    work: Work<'_>,
) -> Result<()> {
    let (x, t) = entry.split_at_col(kept.ncols());
    multiply_add(kept, across, x, work)?;
    multiply_add(as_column_mut(mu), across, t, work)
}

/// Sets `outside` to t + X·`inside`: the times from the other states to the kept ones.
pub fn extend<S: Scalar>(
    mut outside: MatMut<'_, S>,
    entry: MatRef<'_, S>,
    inside: MatRef<'_, S>,
    work: Work<'_>,
) -> Result<()> {
    let (x, t) = entry.split_at_col(inside.nrows());
    for j in 0..outside.ncols() {
        column_mut(outside.rb_mut(), j).copy_from_slice(column(t, 0));
    }
    multiply_add(outside, x, inside, work)
}
