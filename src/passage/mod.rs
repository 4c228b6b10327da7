//! The questions that users ask.

mod api;
mod kept;
pub(crate) mod matrix;
mod rounding;
pub(crate) mod stationary;
mod system;
pub(crate) mod to_set;

pub use api::{Chain, Times, passage_times};
pub(crate) use rounding::Rounding;
pub use to_set::Passage;

use crate::chain::{Model, Weights};
use crate::runtime::{Work, memory};
use crate::{Result, kernels};

/// Runs `job`, which factors `model` once and then finds the times into `kept` states.
fn run<R: Send>(
    model: &Model<'_>,
    kept: usize,
    job: impl FnOnce(Work<'_>) -> Result<R> + Send,
) -> Result<R> {
    // The fill of a sparse chain is unknown as yet. This is about right for a large grid.
    const MADDS_PER_EDGE: f64 = 1000.0;
    let n = model.states() as f64;
    let factorisation = match &model.weights {
        Weights::Dense(_) => n.powi(3) / 3.0,
        Weights::Sparse(sparse) => {
            (MADDS_PER_EDGE * sparse.edge_count() as f64).min(n.powi(3) / 3.0)
        }
    };
    let result = kernels::run(model.control, factorisation + n * (kept as f64).powi(2), job);
    if matches!(model.weights, Weights::Sparse(_)) && factorisation > 1e8 {
        memory::release_freed(); // the fronts, which were many and small
    }
    result
}
