//! The passage to a set: its probability, and the mean and variance of its time.
//!
//! With A the system of the other states, τ the holding times and T the time to the set,
//!
//! ```text
//!     h = P(arrival)     solves   A·h = the flow into the set
//!     g = E[T; arrival]           A·g = μ·h
//!     s = E[T²; arrival]          A·s = μ·(2g − τ·h)
//! ```
//!
//! The last factor cannot cancel, since g ≥ τ·h. In continuous time τ = 0.

use super::system::{Side, Solver, System};
use super::{run, stationary};
use crate::Result;
use crate::chain::Direction::Backward;
use crate::chain::{Classes, Model, ROUNDED_TABLE, StateSet, shown};
use crate::error::fail;
use crate::kernels::Scalar;
use crate::reduction::Wide;
use crate::runtime::{Work, memory};

/// A passage to a set of states, for [`Chain::time_to`](crate::Chain::time_to).
///
/// ```
/// let win = mfpt::Passage::to(&[10]).avoiding(&[0]).conditional().with_variance();
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Passage<'a> {
    pub(crate) targets: &'a [usize],
    pub(crate) avoid: &'a [usize],
    pub(crate) conditional: bool,
    pub(crate) variance: bool,
    pub(crate) start: Start<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Start<'a> {
    EachState,
    Set(&'a [usize]),
    Distribution(&'a [f64]),
}

impl<'a> Passage<'a> {
    /// The first arrival at any of `targets`, from each state. Repeats are harmless.
    pub fn to(targets: &'a [usize]) -> Self {
        Self { targets, avoid: &[], conditional: false, variance: false, start: Start::EachState }
    }

    /// Counts only an arrival that comes before any visit to `states`.
    pub fn avoiding(self, states: &'a [usize]) -> Self {
        Self { avoid: states, ..self }
    }

    /// The time given arrival, which is finite wherever arrival is possible.
    pub fn conditional(self) -> Self {
        Self { conditional: true, ..self }
    }

    /// Finds the variance too. Its error is small relative to the second moment.
    pub fn with_variance(self) -> Self {
        Self { variance: true, ..self }
    }

    /// One result, for a start in `states` weighted by the stationary distribution.
    pub fn starting_in(self, states: &'a [usize]) -> Self {
        Self { start: Start::Set(states), ..self }
    }

    /// One result, for a start with this probability in each state.
    pub fn starting_with(self, distribution: &'a [f64]) -> Self {
        Self { start: Start::Distribution(distribution), ..self }
    }

    /// The number of results on a chain of `n` states.
    pub(crate) fn results(&self, n: usize) -> usize {
        if matches!(self.start, Start::EachState) { n } else { 1 }
    }
}

/// The states by whether they arrive, from the pattern alone.
struct Prospects {
    targets: StateSet,
    /// Other states, from which arrival is certain.
    certain: StateSet,
    /// Those from which it is possible but not certain.
    chancy: Vec<usize>,
}

impl Prospects {
    fn find(model: &Model<'_>, targets: &[usize], avoid: &[usize], work: Work<'_>) -> Result<Self> {
        if targets.is_empty() {
            fail!(States, "the set of targets is empty. Name at least one state.");
        }
        let (targets, avoid) = (
            model.checked_set(targets, "the targets")?,
            model.checked_set(avoid, "the states to avoid")?,
        );
        if let Some(state) = avoid.iter().find(|&state| targets.contains(state)) {
            let state = state + model.first_state;
            fail!(
                States,
                "state {state} is both a target and a state to avoid. Take it out of one set."
            );
        }
        let arriving =
            model.graph.spread(targets.iter(), Backward, &mut avoid.complement()?, work)?;
        let mut certain = StateSet::of(model.states(), arriving)?;
        let lost = certain.complement()?;
        targets.iter().for_each(|state| _ = certain.remove(state));
        let mut chancy = model.graph.spread(lost.iter(), Backward, &mut certain, work)?;
        chancy.retain(|&state| !lost.contains(state));
        chancy.sort_unstable();
        Ok(Self { targets, certain, chancy })
    }
}

/// The probability of reaching `targets` before `avoid`, from each state.
pub fn probabilities(model: &Model<'_>, targets: &[usize], avoid: &[usize]) -> Result<Vec<Wide>> {
    run(model, 0, |work| {
        let Prospects { targets, certain, chancy } = Prospects::find(model, targets, avoid, work)?;
        let sure = StateSet::of(model.states(), targets.iter().chain(certain.iter()))?;
        let system = System::new(model, chancy, work)?;
        let solved = Solver::new(&system).solve(
            Side::Right,
            &model.flow_into(&system.states, &sure, work)?,
            work,
        )?;
        let mut h = memory::filled(model.states(), Wide::ZERO)?;
        sure.iter().for_each(|state| h[state] = Wide::ONE);
        system
            .states
            .iter()
            .zip(solved)
            .for_each(|(&state, chance)| h[state] = chance.min(Wide::ONE));
        Ok(h)
    })
}

/// h, g and s of one start. If h is zero, the time is infinite.
#[derive(Clone, Copy)]
struct Moments([Wide; 3]);

impl Moments {
    const NEVER: Self = Self([Wide::ZERO; 3]);
    const ARRIVED: Self = Self([Wide::ONE, Wide::ZERO, Wide::ZERO]);

    fn is_never(self) -> bool {
        self.0[0].is_nought()
    }

    fn mean(self) -> Wide {
        if self.is_never() { Wide::NEVER } else { self.0[1] / self.0[0] }
    }

    fn variance(self) -> Wide {
        if self.is_never() {
            Wide::NEVER
        } else {
            (self.0[2] / self.0[0]).excess_over(self.mean() * self.mean())
        }
    }
}

/// The means, and the variances (none unless they are asked for).
pub fn times(model: &Model<'_>, passage: &Passage<'_>) -> Result<(Vec<Wide>, Vec<Wide>)> {
    run(model, 0, |work| {
        let prospects = Prospects::find(model, passage.targets, passage.avoid, work)?;
        let start = start_weights(model, passage.start, work)?;
        let mut moments = moments(model, &prospects, passage, work)?;
        if let Some(weights) = start {
            let doomed =
                !passage.conditional && weights.iter().any(|&(state, _)| moments[state].is_never());
            let mixed =
                [0, 1, 2].map(|k| weights.iter().map(|&(state, w)| w * moments[state].0[k]).sum());
            moments = vec![if doomed { Moments::NEVER } else { Moments(mixed) }];
        }
        let variances = moments.iter().filter(|_| passage.variance).map(|m| m.variance());
        Ok((memory::collect(moments.iter().map(|m| m.mean()))?, memory::collect(variances)?))
    })
}

fn moments(
    model: &Model<'_>,
    prospects: &Prospects,
    passage: &Passage<'_>,
    work: Work<'_>,
) -> Result<Vec<Moments>> {
    let chancy = if passage.conditional { prospects.chancy.as_slice() } else { &[] };
    let system = System::new(
        model,
        memory::collect(prospects.certain.iter().chain(chancy.iter().copied()))?,
        work,
    )?;
    let (states, mut solver) = (&system.states, Solver::new(&system));
    let mu = |k: usize| model.mu[states[k]] * model.unit;
    let mut solve = |b: &dyn Fn(usize) -> Wide| {
        solver.solve(Side::Right, &memory::collect((0..states.len()).map(b))?, work)
    };

    let mut h = memory::filled(states.len(), Wide::ONE)?;
    if !chancy.is_empty() {
        let flows = model.flow_into(states, &prospects.targets, work)?;
        h = solve(&|k| flows[k])?;
    }
    let g = solve(&|k| mu(k) * h[k])?;
    let s = match passage.variance {
        true => {
            solve(&|k| mu(k) * (g[k] + g[k]).excess_over(model.holding_time(states[k]) * h[k]))?
        }
        false => Vec::new(),
    };

    let mut moments = memory::filled(model.states(), Moments::NEVER)?;
    prospects.targets.iter().for_each(|state| moments[state] = Moments::ARRIVED);
    for (k, &state) in states.iter().enumerate() {
        moments[state] = Moments([h[k], g[k], s.get(k).copied().unwrap_or(Wide::ZERO)]);
    }
    Ok(moments)
}

/// The states that a mixed start can be in, with positive weights.
fn start_weights(
    model: &Model<'_>,
    start: Start<'_>,
    work: Work<'_>,
) -> Result<Option<Vec<(usize, Wide)>>> {
    match start {
        Start::EachState => Ok(None),
        Start::Set(states) => stationary_weights(model, states, work).map(Some),
        Start::Distribution(p) => checked_distribution(model, p).map(Some),
    }
}

fn stationary_weights(
    model: &Model<'_>,
    states: &[usize],
    work: Work<'_>,
) -> Result<Vec<(usize, Wide)>> {
    if states.is_empty() {
        fail!(States, "the set to start from is empty. Name at least one state.");
    }
    let set = model.checked_set(states, "the set to start from")?;
    let classes = Classes::find(&model.graph, work)?;
    let mut recurrent =
        set.iter().filter_map(|state| Some((state + model.first_state, classes.class_of(state)?)));
    let cure = "Give a starting distribution instead ('Start').";
    let Some((one, class)) = recurrent.next() else {
        fail!(
            NoAnswer,
            "the set to start from has no stationary mass: all its states are transient. {cure}"
        );
    };
    if let Some((other, _)) = recurrent.find(|&(_, other)| other != class) {
        fail!(
            NoAnswer,
            "the set to start from has no one stationary distribution: states {one} and {other} \
             are in different closed classes. {cure}"
        );
    }
    let mut weights = stationary::distribution(model, classes.members(class), work)?;
    weights.retain(|&(state, _)| set.contains(state));
    Ok(weights)
}

fn checked_distribution(model: &Model<'_>, p: &[f64]) -> Result<Vec<(usize, Wide)>> {
    if p.len() != model.states() {
        fail!(
            Argument,
            "the starting distribution has {} entries. Give one for each of the {} states.",
            p.len(),
            model.states()
        );
    }
    if let Some(i) = p.iter().position(|x| !(x.is_finite() && *x >= 0.0)) {
        let (state, value) = (i + model.first_state, shown(p[i]));
        fail!(
            Argument,
            "entry {state} of the starting distribution is {value}. It must be a probability."
        );
    }
    let total: f64 = p.iter().sum();
    if (total - 1.0).abs() > ROUNDED_TABLE + 1e-6 {
        fail!(
            Argument,
            "the starting distribution sums to {}, not 1. Divide it by its sum.",
            shown(total)
        );
    }
    memory::collect(
        p.iter().enumerate().filter(|(_, x)| **x > 0.0).map(|(i, &x)| (i, Wide::new(x))),
    )
}
