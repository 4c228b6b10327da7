//! Checked input, and its structure.
//!
//! Every kind of input becomes off-diagonal weights q, and two numbers per state: a time weight
//! μ and a step weight r. For a target j and i ≠ j,
//!
//! ```text
//!     (Σₖ qᵢₖ)·mᵢⱼ = μᵢ + Σₖ≠ⱼ qᵢₖ·mₖⱼ          mⱼⱼ = (μⱼ + Σₖ qⱼₖ·mₖⱼ) / rⱼ
//! ```
//!
//! A state's equation may be scaled at will. Each is scaled by a power of two so that its
//! weights sum to about 1, which makes the arithmetic the same in any unit of time, and in a
//! large chain by a [`dither`] too.

mod classes;
mod dense;
mod dominators;
mod graph;
mod rows;
mod sparse;
mod states;

pub use classes::Classes;
pub use dense::{Dense, Entries};
pub use dominators::PostDominators;
pub use graph::{Direction, Graph};
pub use rows::{ROUNDED_TABLE, shown};
pub use sparse::{Compressed, Major, Sparse, check_starts};
pub use states::StateSet;

use crate::error::fail;
use crate::kernels::{self, MatMut, Scalar};
use crate::reduction::{Number, Wide};
use crate::runtime::{Control, Work, memory};
use crate::{Diagonal, Kind, Options, Result, Warning};
use rows::Row;

/// The weights as they were given, before scaling. Their diagonal is never read.
pub enum Weights<'a> {
    Dense(Dense<'a>),
    Sparse(Sparse),
}

/// A checked chain.
pub struct Model<'a> {
    pub weights: Weights<'a>,
    pub graph: Graph,
    /// The factor that multiplies each state's q, μ and r.
    pub scales: Vec<f64>,
    /// Scaled μ, in units of `unit`, so that the least is between 1 and 2.
    pub mu: Vec<Wide>,
    /// Scaled r.
    step_weights: Vec<Wide>,
    pub unit: Wide,
    /// One for all states, or one each. Empty in continuous time.
    holding_times: Vec<f64>,
    pub diagonal: Diagonal,
    pub first_state: usize,
    pub control: Control<'a>,
    /// Set if rows were rescaled.
    pub warning: Option<Warning>,
}

impl<'a> Model<'a> {
    pub fn from_dense(dense: Dense<'a>, options: &Options<'a>) -> Result<Self> {
        let (rows, cols) = dense.shape();
        check_shape(rows, cols)?;
        // A pass over memory costs as much as about 16 multiply-adds an entry.
        let (madds, epsilon) = (16.0 * (rows as f64).powi(2), dense.epsilon());
        let (weights, summary, graph) = kernels::run(options.control, madds, |work| {
            let (summary, graph) = dense.scan(options, work)?;
            // A queue that is stored in full is still solved faster, and better, as sparse.
            let weights = match rows > 256 && graph.has_at_most_edges(4 * rows) {
                true => Weights::Sparse(Sparse::from_dense(&dense, &graph, work)?),
                false => Weights::Dense(dense),
            };
            Ok((weights, summary, graph))
        })?;
        Self::new(weights, graph, &summary, epsilon, options)
    }

    /// `epsilon` is that of the type which the values came in.
    pub fn from_sparse<T: Copy + Into<f64> + Sync>(
        matrix: Compressed<'_, T>,
        epsilon: f64,
        options: &Options<'a>,
    ) -> Result<Self> {
        check_shape(matrix.n, matrix.n)?;
        let (sparse, summary, graph) =
            kernels::run(options.control, 0.0, |work| Sparse::scan(matrix, options, work))?;
        Self::new(Weights::Sparse(sparse), graph, &summary, epsilon, options)
    }

    fn new(
        weights: Weights<'a>,
        graph: Graph,
        rows: &[Row],
        epsilon: f64,
        options: &Options<'a>,
    ) -> Result<Self> {
        let holding_times = checked_holding_times(rows.len(), options)?;
        let warning = rows::check_sums(rows, &weights, epsilon, options)?;
        let kind = match options.kind {
            Kind::Stochastic if warning.is_some() => Kind::Weights,
            kind => kind,
        };
        let scales = memory::collect(
            rows.iter().enumerate().map(|(i, row)| row.scale() * dither(i, rows.len())),
        )?;
        let mut model = Self {
            mu: memory::with_capacity(rows.len())?,
            step_weights: memory::with_capacity(rows.len())?,
            unit: Wide::ONE,
            diagonal: options.diagonal,
            first_state: options.first_state,
            control: options.control,
            weights,
            graph,
            scales,
            holding_times,
            warning,
        };
        for (i, row) in rows.iter().enumerate() {
            let scale = Wide::new(model.scales[i]);
            let (mu, r) = match kind {
                Kind::Stochastic => (model.holding_time(i), Wide::ONE),
                Kind::Weights => (model.holding_time(i) * row.total(), row.total()),
                Kind::Rates => (Wide::ONE, row.exit),
            };
            model.mu.push(mu * scale);
            model.step_weights.push(r * scale);
        }
        // An absorbing state's μ enters no equation, so it has no say in the unit.
        let moving = model.mu.iter().zip(rows).filter(|(_, row)| !row.exit.is_nought());
        model.unit = Wide::power_of_two(moving.map(|(mu, _)| mu.exponent()).min().unwrap_or(0));
        for (mu, row) in model.mu.iter_mut().zip(rows) {
            *mu = if row.exit.is_nought() { Wide::ONE } else { *mu / model.unit };
        }
        Ok(model)
    }

    pub fn states(&self) -> usize {
        self.mu.len()
    }

    /// The fixed duration of a step from state `i`; zero in continuous time.
    pub fn holding_time(&self, i: usize) -> Wide {
        Wide::new(self.holding_times.get(i).or(self.holding_times.first()).copied().unwrap_or(0.0))
    }

    /// The diagonal entry of a state in a closed class, from μⱼ + Σₖ qⱼₖ·mₖⱼ.
    pub fn diagonal_entry(&self, j: usize, cycle: Wide) -> Wide {
        let absorbing = || self.graph.neighbours(j, Direction::Forward).next().is_none();
        match self.diagonal {
            Diagonal::Zero => Wide::ZERO,
            Diagonal::Return if !absorbing() => cycle * self.unit / self.step_weights[j],
            Diagonal::Return if self.holding_times.is_empty() => Wide::NEVER,
            Diagonal::Return => self.holding_time(j),
        }
    }

    /// The scaled weight from each of `states` into `set`, which holds none of them.
    pub fn flow_into(&self, states: &[usize], set: &StateSet, work: Work<'_>) -> Result<Vec<Wide>> {
        let mut flows = memory::filled(states.len(), Wide::ZERO)?;
        work.share(flows.as_mut_slice(), 256, &|offset, flows| {
            for (flow, &i) in flows.iter_mut().zip(&states[offset..]) {
                let sum: Wide = match &self.weights {
                    Weights::Dense(dense) => set.iter().map(|j| Wide::new(dense.entry(i, j))).sum(),
                    Weights::Sparse(sparse) => sparse
                        .row(i)
                        .iter()
                        .filter(|e| set.contains(e.0))
                        .map(|e| Wide::new(e.1))
                        .sum(),
                };
                *flow = sum * Wide::new(self.scales[i]);
            }
            Ok(())
        })?;
        Ok(flows)
    }

    /// Fills `block` with the scaled weights from the states `from` to the states `to`.
    pub fn load<S: Number>(
        &self,
        block: MatMut<'_, S>,
        from: &[usize],
        to: &[usize],
        work: Work<'_>,
    ) -> Result<()> {
        let scales = memory::collect(from.iter().map(|&i| self.scales[i]))?;
        match &self.weights {
            Weights::Dense(dense) => dense.load(block, from, to, &scales, work),
            Weights::Sparse(sparse) => sparse.load(block, from, to, &scales, work),
        }
    }

    /// The set of `states`, which the caller knows as `name`. Repeats are harmless.
    pub fn checked_set(&self, states: &[usize], name: &str) -> Result<StateSet> {
        let (n, first) = (self.states(), self.first_state);
        if let Some(state) = states.iter().find(|&&state| state >= n) {
            let (state, last) = (state.wrapping_add(first), n - 1 + first);
            fail!(States, "{name}: there is no state {state}. The states are {first} to {last}.");
        }
        StateSet::of(n, states.iter().copied())
    }
}

impl Weights<'_> {
    /// The off-diagonal entry (i, j), unscaled.
    pub fn entry(&self, i: usize, j: usize) -> f64 {
        match self {
            Self::Dense(dense) => dense.entry(i, j),
            Self::Sparse(sparse) => sparse.entry(i, j),
        }
    }
}

/// A factor in [1, 1.5) for state `i` of `n`, which looks random. Along a queue every state has
/// the same weights and would round the same way, for an error of n·ε. Scaled differently, they
/// round independently, for √n·ε. A small chain is left alone, and may so stay exact.
fn dither(i: usize, n: usize) -> f64 {
    // The top bits of a multiplicative hash of i².
    let bits = (i as u64 + 1).wrapping_pow(2).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 13;
    if n <= 128 { 1.0 } else { f64::from_bits(1_f64.to_bits() | bits) }
}

pub fn check_shape(rows: usize, cols: usize) -> Result<()> {
    if rows != cols {
        fail!(
            Shape,
            "the matrix is {rows} by {cols}. It must be square, with a row and a \
             column for each state."
        );
    }
    if rows == 0 {
        fail!(Shape, "the matrix is empty. A chain needs at least one state.");
    }
    Ok(())
}

fn checked_holding_times(n: usize, options: &Options<'_>) -> Result<Vec<f64>> {
    let times = match (options.kind, options.holding_times) {
        (Kind::Rates, None) => &[],
        (Kind::Rates, Some(_)) => {
            fail!(
                Argument,
                "holding times do not apply to rates, which set their own. Leave them out."
            )
        }
        (_, times) => times.unwrap_or(&[1.0]),
    };
    if options.holding_times.is_some() && times.len() != 1 && times.len() != n {
        fail!(
            Argument,
            "there are {} holding times for {n} states. Give one for all, or one each.",
            times.len()
        );
    }
    if let Some(i) = times.iter().position(|time| !(time.is_finite() && *time > 0.0)) {
        let (place, time) = (i + options.first_state, shown(times[i]));
        fail!(
            Argument,
            "holding time {place} is {time}. Holding times must be positive and finite."
        );
    }
    memory::collect(times.iter().copied())
}
