//! The linear system of some free states, from each of which the walk can leave them.
//! This is where dense or sparse elimination, and the scalar, are chosen.

use crate::Result;
use crate::chain::{Model, StateSet, Weights};
use crate::kernels::{MatMut, Matrix, Scalar};
use crate::reduction::fronts::Fronts;
use crate::reduction::tree::Tree;
use crate::reduction::{Number, Twofold, Wide, block, within_range};
use crate::runtime::{Work, memory};

/// A = D − Q on the free states.
pub struct System<'m> {
    model: &'m Model<'m>,
    /// The free states, in the order of the system's rows.
    pub states: Vec<usize>,
    /// Each one's weight out of the system.
    exits: Vec<Wide>,
    tree: Option<Tree>,
    /// Whether it needs, and can afford, twice the digits.
    pub is_long_and_thin: bool,
}

pub enum Factors<'s, S> {
    Dense(Matrix<S>),
    Sparse(Fronts<'s, S>),
}

/// Whether to solve with A or with Aᵀ.
#[derive(Clone, Copy)]
pub enum Side {
    /// A·x = b: what lies ahead of each state.
    Right,
    /// x·A = b: how often each state is visited.
    Left,
}

impl<'m> System<'m> {
    pub fn new(model: &'m Model<'m>, mut states: Vec<usize>, work: Work<'_>) -> Result<Self> {
        // So few states are eliminated sooner than they are ordered.
        const FEW: usize = 16;
        let (mut tree, mut is_long_and_thin) = (None, false);
        if let Weights::Sparse(sparse) = &model.weights
            && states.len() > FEW
        {
            let plan =
                Tree::analyse(states.len(), &sparse.edges_between(&states, &states, work)?, work)?;
            states = memory::collect(plan.order().iter().map(|&at| states[at]))?;
            is_long_and_thin = long_and_thin(&plan)?;
            tree = Some(plan);
        }
        let outside = StateSet::of(model.states(), states.iter().copied())?.complement()?;
        let exits = model.flow_into(&states, &outside, work)?;
        Ok(Self { model, states, exits, tree, is_long_and_thin })
    }

    /// The multiply-adds of the factorisation and of `solves` solves.
    pub fn madds(&self, solves: usize) -> f64 {
        let n = self.states.len() as f64;
        match &self.tree {
            None => n * n * (n / 3.0 + solves as f64),
            Some(tree) => tree.madds() + tree.factor_entries() as f64 * solves as f64,
        }
    }

    /// The memory that the factors take.
    pub fn bytes<S: Number>(&self, work: Work<'_>) -> f64 {
        match &self.tree {
            None => (self.states.len() as f64).powi(2) * size_of::<S>() as f64,
            Some(tree) => Fronts::<S>::bytes(tree, work.threads()),
        }
    }

    pub fn factor<S: Number>(&self, work: Work<'_>) -> Result<Factors<'_, S>> {
        let n = self.states.len();
        let cure = "Use a machine with more memory, or a chain with fewer states or transitions.";
        memory::require(self.bytes::<S>(work), format_args!("eliminating {n} states"), cure)?;
        let mut exits = memory::collect(self.exits.iter().map(|&exit| S::from_wide(exit)))?;
        let Some(tree) = &self.tree else {
            let mut b = Matrix::zeros(n, n)?;
            self.model.load(b.view_mut(), &self.states, &self.states, work)?;
            block::factor(b.view_mut(), &mut exits, work)?;
            return Ok(Factors::Dense(b));
        };
        let scales = memory::collect(self.states.iter().map(|&i| self.model.scales[i]))?;
        Ok(Factors::Sparse(Fronts::factor(tree, &scales, &exits, work)?))
    }
}

/// Along a queue or round a star, each of a million steps can round the same way, and cost
/// five digits between them. Such chains have hardly any fill, so twice the digits come cheap.
fn long_and_thin(tree: &Tree) -> Result<bool> {
    const DEEP: f64 = 64.0;
    // What is worth paying grows with the size, and with the digits that are at risk.
    const MADDS_PER_STATE: f64 = 400.0;
    const MADDS_PER_STEP: f64 = 20_000.0;
    let (n, depth) = (tree.order().len() as f64, tree.depth()? as f64);
    Ok(depth > DEEP && tree.madds() <= (MADDS_PER_STATE * n).max(MADDS_PER_STEP * depth))
}

impl<S: Number> Factors<'_, S> {
    pub fn solve(&self, side: Side, y: MatMut<'_, S>, work: Work<'_>) -> Result<()> {
        match (self, side) {
            (Self::Dense(b), Side::Right) => block::solve(b.view(), y, work),
            (Self::Dense(b), Side::Left) => block::solve_transposed(b.view(), y, work),
            (Self::Sparse(fronts), Side::Right) => fronts.solve(y, work),
            (Self::Sparse(fronts), Side::Left) => fronts.solve_transposed(y, work),
        }
    }

    /// The solution, which must be positive, or `None` if the range of `S` may have spoilt it.
    ///
    /// Underflows perturb each equation in proportion to the largest unknown. A second
    /// right-hand side of ones tells how much that can move each unknown.
    fn solve_checked(&self, side: Side, b: &[Wide], work: Work<'_>) -> Result<Option<Vec<Wide>>> {
        let unit = Wide::power_of_two(Wide::largest(b).exponent());
        let entry = |i: usize, j| if j == 0 { S::from_wide(b[i] / unit) } else { S::ONE };
        let mut y = Matrix::from_fn(b.len(), 1 + usize::from(S::HEADROOM.is_some()), entry)?;
        self.solve(side, y.view_mut(), work)?;
        if S::HEADROOM.is_some() {
            let largest = S::largest(y.column(0)).max(Wide::ONE);
            let safe = |(x, gain): (&S, &S)| {
                !x.is_nought() && within_range::<S>(largest * gain.to_wide() / x.to_wide(), b.len())
            };
            if largest == Wide::NEVER || !y.column(0).iter().zip(y.column(1)).all(safe) {
                return Ok(None);
            }
        }
        memory::collect(y.column(0).iter().map(|x| x.to_wide() * unit)).map(Some)
    }
}

/// Solves for one vector after another, with the fastest factors that are accurate.
pub struct Solver<'s> {
    system: &'s System<'s>,
    factors: Tier<'s>,
}

enum Tier<'s> {
    Unfactored,
    Double(Factors<'s, f64>),
    Wide(Factors<'s, Wide>),
    Twofold(Factors<'s, Twofold>),
}

impl<'s> Solver<'s> {
    pub fn new(system: &'s System<'s>) -> Self {
        Self { system, factors: Tier::Unfactored }
    }

    /// Solves for `b` ≥ 0, which must make every unknown positive.
    pub fn solve(&mut self, side: Side, b: &[Wide], work: Work<'_>) -> Result<Vec<Wide>> {
        if b.is_empty() {
            return Ok(Vec::new());
        }
        loop {
            let solution = match &self.factors {
                Tier::Unfactored => None,
                Tier::Double(factors) => factors.solve_checked(side, b, work)?,
                Tier::Wide(factors) => factors.solve_checked(side, b, work)?,
                Tier::Twofold(factors) => factors.solve_checked(side, b, work)?,
            };
            if let Some(solution) = solution {
                return Ok(solution);
            }
            let out_of_range = matches!(self.factors, Tier::Double(_));
            self.factors = Tier::Unfactored; // frees the old factors first
            work.expect(self.system.madds(2));
            self.factors = match (self.system.is_long_and_thin, out_of_range) {
                (true, _) => Tier::Twofold(self.system.factor(work)?),
                (false, false) => Tier::Double(self.system.factor(work)?),
                (false, true) => Tier::Wide(self.system.factor(work)?),
            };
        }
    }
}
