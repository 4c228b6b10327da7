//! Stationary distributions, and Kemeny's constant.

use super::kept::{Boundary, TimesInto};
use super::run;
use super::system::{Side, Solver, System};
use crate::chain::{Classes, Model};
use crate::error::fail;
use crate::kernels::{self, MatMut, ReborrowMut};
use crate::reduction::Wide;
use crate::runtime::{Work, memory};
use crate::{Real, Result};

pub fn closed_classes(model: &Model<'_>) -> Result<Classes> {
    kernels::run(model.control, 0.0, |work| Classes::find(&model.graph, work))
}

/// Fills row c of `out` with the share of time spent in each state of closed class c.
pub fn distributions<T: Real>(
    model: &Model<'_>,
    classes: &Classes,
    mut out: MatMut<'_, T>,
) -> Result<()> {
    run(model, 0, |work| {
        work.share(out.rb_mut(), 256, &|_, mut panel| {
            panel.fill(T::ZERO);
            Ok(())
        })?;
        for class in 0..classes.count() {
            for (state, share) in distribution(model, classes.members(class), work)? {
                out[(class, state)] = T::from_wide(share);
            }
        }
        Ok(())
    })
}

/// Each state of a closed class, with its stationary probability.
///
/// Fix y = 1 at the first state. The balance equations of the others are then y·A = that
/// state's weights to them, and the time spent in state i is in proportion to yᵢ·μᵢ.
pub(super) fn distribution(
    model: &Model<'_>,
    class: &[usize],
    work: Work<'_>,
) -> Result<Vec<(usize, Wide)>> {
    let first = class[0];
    let mut shares = vec![(first, model.mu[first])];
    if class.len() > 1 {
        let system = System::new(model, memory::collect(class[1..].iter().copied())?, work)?;
        let weight =
            |&j: &usize| Wide::new(model.weights.entry(first, j)) * Wide::new(model.scales[first]);
        let y = Solver::new(&system).solve(
            Side::Left,
            &memory::collect(system.states.iter().map(weight))?,
            work,
        )?;
        let others = system.states.iter().zip(y).map(|(&i, y)| (i, y * model.mu[i]));
        shares = memory::collect(shares.into_iter().chain(others))?;
    }
    let total: Wide = shares.iter().map(|share| share.1).sum();
    shares.iter_mut().for_each(|share| share.1 = share.1 / total);
    Ok(shares)
}

/// Σⱼ≠ᵢ πⱼ·mᵢⱼ, which is the same for every state i of the one closed class.
pub fn kemeny(model: &Model<'_>) -> Result<Wide> {
    let classes = closed_classes(model)?;
    if classes.count() > 1 {
        let [a, b] = [0, 1].map(|class| classes.members(class)[0] + model.first_state);
        fail!(
            NoAnswer,
            "Kemeny's constant needs one closed class, and this chain has {}: states {a} and {b} \
             never reach each other. Pass the rows and columns of one class.",
            classes.count()
        );
    }
    let class = classes.members(0);
    let bytes = 16.0 * (class.len() as f64).powi(2);
    let cure = "Use a machine with more memory, or a chain with fewer states.";
    memory::require(bytes, format_args!("Kemeny's constant, from every passage time,"), cure)?;
    run(model, class.len(), |work| {
        let times = TimesInto::solve(model, class, Vec::new(), Boundary::Closed, work)?;
        // πⱼ is the time in j over the time of a cycle through j.
        let terms =
            class.iter().enumerate().map(|(k, &j)| model.mu[j] / times.cycle(k) * times.time(0, k));
        Ok(terms.sum::<Wide>() * model.unit)
    })
}
