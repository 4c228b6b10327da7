//! Section 2: the procedures that invert a matrix.

use super::gth::Reduction;
use super::steps::{delta, row, times_from};
use crate::kernels::{Matrix, invert};
use crate::runtime::Work;
use crate::{Real, Result};

/// Proc 1, the standard method.
pub fn proc1<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    // (i) πᵀ by GTH.
    let pi = Reduction::rotated(p, 0, work)?.stationary()?;
    // (ii) Z = [I − P + e·πᵀ]⁻¹.
    let z = inverse_with(p, |j| pi[j], work)?;
    // (iii)
    Ok(times_from(z, &pi))
}

/// Proc 2, the simple method, with b the first state.
pub fn proc2<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    // (i) G = [I − P + e·e_bᵀ]⁻¹.
    let g = inverse_with(p, |j| delta(0, j), work)?;
    // (ii) πᵀ = e_bᵀ·G.
    let pi = row(&g, 0)?;
    // (iii)
    Ok(times_from(g, &pi))
}

/// [I − P + e·uᵀ]⁻¹.
fn inverse_with<T: Real>(
    p: &Matrix<T>,
    u: impl Fn(usize) -> T,
    work: Work<'_>,
) -> Result<Matrix<T>> {
    invert(Matrix::from_fn(p.rows(), p.rows(), |i, j| delta::<T>(i, j) - p[(i, j)] + u(j))?, work)
}
