//! A solution of x·A = b whose tail underflows, where that tail is too small to matter.
//!
//! The elimination in double has proved the larger entries. The others solve a system of their own, fed by
//! those, and it is enough to solve that on a band beside them. Whatever flows out of the far side of the
//! band, φ in all, can add no more than φ times its gain to any entry.

use super::direct::InDouble;
use super::{Side, Solver, System};
use crate::Result;
use crate::arithmetic::Wide;
use crate::kernels::Scalar;
use crate::runtime::{Work, memory};
use crate::sparse::Direction::Forward;
use crate::sparse::StateSet;

/// The first band has so many levels of a search from the larger entries.
const FIRST_LEVELS: usize = 8;

/// Each entry of the solution has its digits, but for an absolute error of `negligible` of its state.
/// A path must lead to every state from one where `b` is positive.
pub fn solve_down_to(
    system: &System<'_>,
    b: &[Wide],
    negligible: impl Fn(usize) -> Wide,
    work: Work<'_>,
) -> Result<Vec<Wide>> {
    let mut solver = Solver::new(system, 2, work)?;
    let Some(InDouble { mut x, is_safe, gains }) = solver.solve_in_double(b, work)? else {
        return solver.solve(Side::Left, b, work);
    };
    drop(solver);
    let (model, states) = (system.model, system.states());
    let unsafe_rows = (0..x.len()).filter(|&row| !is_safe[row]);
    if unsafe_rows.clone().next().is_none() {
        return Ok(x);
    }
    work.note(
        "The range of double was not enough for the rarest states, so those were solved apart."
            .into(),
    );
    let tail = StateSet::of(model.states(), unsafe_rows.clone().map(|row| states[row]))?;
    let mut inflows = memory::collect(b.iter().copied())?;
    for row in (0..x.len()).filter(|&row| is_safe[row]) {
        work.check_at(row)?;
        for (j, weight) in model.transitions(states[row]).filter(|&(j, _)| tail.contains(j)) {
            let inflow = &mut inflows[system.row_of(j).expect("a row of the tail")];
            *inflow = *inflow + x[row] * weight;
        }
    }
    // The tail by its distance from there, and where each level of it ends.
    let (mut found, mut ends) = (Vec::new(), Vec::new());
    let edge = unsafe_rows.clone().filter(|&row| !inflows[row].is_zero()).map(|row| states[row]);
    model.graph.search(
        edge,
        &[Forward],
        &mut tail.try_clone()?,
        &mut found,
        |end| memory::push(&mut ends, end),
        work,
    )?;
    let row_of = |state: usize| system.row_of(state).expect("a row of the tail");
    let entering: Wide = unsafe_rows.clone().map(|row| inflows[row]).sum();
    let mut depth = FIRST_LEVELS;
    loop {
        let mut members = memory::collect(
            found[..ends.get(depth - 1).copied().unwrap_or(found.len())]
                .iter()
                .map(|&i| i as usize),
        )?;
        members.sort_unstable();
        let band = System::new(model, members)?;
        let b = memory::collect(band.states().iter().map(|&state| inflows[row_of(state)]))?;
        let y = Solver::new(&band, 2, work)?.solve(Side::Left, &b, work)?;
        let beyond = tail.without(&band.state_set()?)?;
        let escaping = model.flow_into::<f64>(band.states(), &beyond, work)?;
        let lost: Wide = y.iter().zip(escaping).map(|(&y, weight)| y * weight).sum();
        let excess = |row: usize| lost * Wide::new(gains[row]) / negligible(states[row]);
        let excess = unsafe_rows.clone().map(excess).fold(Wide::ZERO, Wide::max);
        if excess <= Wide::ONE {
            unsafe_rows
                .for_each(|row| x[row] = band.row_of(states[row]).map_or(Wide::ZERO, |k| y[k]));
            return Ok(x);
        }
        // As if the flow went on falling as it has.
        let more = excess.exponent() as f64 / (entering / lost).exponent().max(1) as f64;
        depth = (depth as f64 * (1.25 + 1.25 * more).min(8.0)).ceil() as usize;
    }
}
