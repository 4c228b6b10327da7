//! The matrix of passage times, whole or by columns. A time is finite only where arrival is
//! certain:
//!
//! - at a state of a closed class, from that class and from states that can reach no other;
//! - at a transient state, from the states that it post-dominates.

use super::kept::{Boundary, SMALLER_QUESTIONS, TimesInto};
use super::{Rounding, run};
use crate::chain::{Classes, Model, PostDominators, StateSet};
use crate::error::fail;
use crate::kernels::{MatMut, Reborrow, ReborrowMut, Scalar, column_mut, transpose_in_place};
use crate::reduction::{Number, Wide, halving, within_range};
use crate::runtime::{Work, memory};
use crate::{Diagonal, Real, Result, Warning};

/// Refuses a result of this shape if it and a workspace of its size cannot both be had.
pub fn require_memory(rows: usize, cols: usize, entry_bytes: usize) -> Result<()> {
    let bytes = 2.0 * rows as f64 * cols as f64 * entry_bytes as f64;
    memory::require(
        bytes,
        format_args!("a {rows} by {cols} result, with its workspace,"),
        SMALLER_QUESTIONS,
    )
}

/// Fills `out`, which may have either layout, with every passage time.
pub fn whole<T: Real>(model: &Model<'_>, mut out: MatMut<'_, T>) -> Result<Option<Warning>> {
    let n = model.states();
    run(model, n, |work| {
        let classes = Classes::find(&model.graph, work)?;
        let states = memory::collect(0..n)?;
        let by_rows = out.row_stride() != 1;
        let mut stored = if by_rows { out.rb_mut().transpose_mut() } else { out.rb_mut() };
        let rounding = Rounding::default();
        if !(classes.is_irreducible()
            && halve_in_place(model, &states, stored.rb_mut(), &rounding, work)?)
        {
            by_class(model, &classes, &states, stored.rb_mut(), &rounding, work)?;
        }
        if by_rows {
            transpose_in_place(stored, work)?;
        }
        Ok(rounding.warning::<T>())
    })
}

pub fn check_columns(model: &Model<'_>, targets: &[usize]) -> Result<()> {
    if targets.is_empty() {
        fail!(States, "the list of columns is empty. Name at least one state.");
    }
    model.checked_set(targets, "the columns").map(drop)
}

/// Fills column c of `out` with the times to `targets[c]`, which have been checked.
pub fn columns<T: Real>(
    model: &Model<'_>,
    targets: &[usize],
    out: MatMut<'_, T>,
) -> Result<Option<Warning>> {
    run(model, targets.len(), |work| {
        let rounding = Rounding::default();
        by_class(model, &Classes::find(&model.graph, work)?, targets, out, &rounding, work)?;
        Ok(rounding.warning::<T>())
    })
}

/// The usual case: an irreducible chain, solved in the output's own memory and precision.
/// Returns `false` if the range of that precision is not enough.
fn halve_in_place<T: Real>(
    model: &Model<'_>,
    states: &[usize],
    mut m: MatMut<'_, T>,
    rounding: &Rounding,
    work: Work<'_>,
) -> Result<bool> {
    let n = states.len();
    let unit = T::from_wide(model.unit);
    let fits = |largest: Wide| {
        within_range::<T>(largest, n) && T::from_wide(largest * model.unit).is_finite()
    };
    if !unit.is_normal() || !fits(Wide::largest(&model.mu)) {
        return Ok(false);
    }
    let bytes = (n as f64).powi(2) * size_of::<T>() as f64;
    memory::require(bytes, format_args!("the workspace for {n} states"), SMALLER_QUESTIONS)?;
    work.expect(halving::madds(n));

    let mut cycles = memory::collect(model.mu.iter().map(|&mu| T::from_wide(mu)))?;
    model.load(m.rb_mut(), states, states, work)?;
    halving::passage_times(m.rb_mut(), &mut cycles, work)?;

    // mᵢⱼ ≤ mᵢ₀ + m₀ⱼ, so the first row and column bound every time, and all that led to it.
    let first = m.rb().col(0).iter().chain(m.rb().row(0).iter());
    let longest =
        first.chain(&cycles).fold(Wide::ZERO, |largest, time| largest.max(time.to_wide()));
    if !fits(Wide::new(3.0) * longest) {
        return Ok(false);
    }
    if unit != T::ONE {
        work.share(m.rb_mut(), 64, &|_, mut panel| {
            for j in 0..panel.ncols() {
                column_mut(panel.rb_mut(), j).iter_mut().for_each(|time| *time *= unit);
            }
            Ok(())
        })?;
    }
    for (j, cycle) in cycles.into_iter().enumerate() {
        m[(j, j)] = rounding.round(model.diagonal_entry(j, cycle.to_wide()));
    }
    Ok(true)
}

/// Any columns of any chain: one problem for each closed class that holds a target, and one
/// for all the transient targets.
fn by_class<T: Real>(
    model: &Model<'_>,
    classes: &Classes,
    targets: &[usize],
    mut out: MatMut<'_, T>,
    rounding: &Rounding,
    work: Work<'_>,
) -> Result<()> {
    let target_set = StateSet::of(model.states(), targets.iter().copied())?;
    let is_target = |state: usize| target_set.contains(state);
    work.share(out.rb_mut(), 64, &|left, mut panel| {
        for (c, &target) in targets[left..][..panel.ncols()].iter().enumerate() {
            panel.rb_mut().col_mut(c).iter_mut().for_each(|time| *time = T::infinity());
            if model.diagonal == Diagonal::Zero {
                panel[(target, c)] = T::ZERO;
            }
        }
        Ok(())
    })?;
    let mut solve = |kept: &[usize], free, dominators: Option<&PostDominators>| -> Result<()> {
        let boundary = if dominators.is_some() { Boundary::Restart } else { Boundary::Closed };
        let times = TimesInto::solve(model, kept, free, boundary, work)?;
        work.share(out.rb_mut(), 32, &|left, mut panel| {
            for (c, &j) in targets[left..][..panel.ncols()].iter().enumerate() {
                let Ok(k) = kept.binary_search(&j) else { continue };
                for (row, &i) in times.states.iter().enumerate() {
                    if i != j && dominators.is_none_or(|tree| tree.is_certain(i, j)) {
                        panel[(i, c)] = rounding.round(times.time(row, k) * model.unit);
                    }
                }
                if boundary == Boundary::Closed {
                    panel[(j, c)] = rounding.round(model.diagonal_entry(j, times.cycle(k)));
                }
            }
            Ok(())
        })
    };

    let feeders = classes.feeders(&model.graph, work)?;
    for class in 0..classes.count() {
        let members = classes.members(class).iter().copied();
        let kept = memory::collect(members.clone().filter(|&state| is_target(state)))?;
        if !kept.is_empty() {
            let others = members.filter(|&state| !is_target(state));
            solve(&kept, memory::collect(others.chain(feeders[class].iter().copied()))?, None)?;
        }
    }
    if targets.iter().any(|&state| classes.class_of(state).is_none()) {
        let dominators = PostDominators::find(&model.graph, classes, work)?;
        let (kept, free) = dominators.certain_of(is_target)?;
        if !kept.is_empty() {
            solve(&kept, free, Some(&dominators))?;
        }
    }
    Ok(())
}
