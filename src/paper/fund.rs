//! Section 5: Heyman's FUND algorithm and its two shorter forms.

use super::gth::Reduction;
use super::steps::{add_multiple, delta, times_from};
use crate::kernels::{Matrix, Triangle, multiply, solve_triangular};
use crate::runtime::{Work, memory};
use crate::{Real, Result};

/// Proc 10, through the fundamental matrix Z = Π + (I − Π)·X.
pub fn proc10<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let (x, pi) = g_inverse(p, work)?;
    let (mut z, e) = (projected(&x, &pi, work)?, memory::filled(pi.len(), T::ONE)?);
    z.columns_mut().zip(&pi).for_each(|(column, &pi_j)| add_multiple(column, &e, pi_j));
    Ok(times_from(z, &pi))
}

/// Proc 11, through the group inverse A# = (I − Π)·X.
pub fn proc11<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let (x, pi) = g_inverse(p, work)?;
    Ok(times_from(projected(&x, &pi, work)?, &pi))
}

/// Proc 12, from X itself.
pub fn proc12<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let (x, pi) = g_inverse(p, work)?;
    Ok(times_from(x, &pi))
}

/// Steps 1 to 5 of Proc 10: π, and the solution of (I − P)·X = I − Π whose first row is zero.
fn g_inverse<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<(Matrix<T>, Vec<T>)> {
    let m = p.rows();
    // 1.
    let reduction = Reduction::rotated(p, 0, work)?;
    let (pi, p_bar) = (reduction.stationary()?, &reduction.p_bar);
    // 2. Theorem 5.1: U = Ū·S̄⁻¹ − I and L = L̄ − (I − D̄). The pivots are 1 − p̄_nn, as in the
    // code behind the paper's tables. The equal sums S(n) would not cancel.
    let pivot = |j: usize| T::ONE - p_bar[(j, j)];
    let u = |i: usize, j: usize| {
        if i < j { p_bar[(i, j)] * (T::ONE / pivot(j)) } else { -delta::<T>(i, j) }
    };
    let l = |i: usize, j: usize| if i == j { -pivot(j) } else { p_bar[(i, j)] };
    // 3. U·Y = I − Π, by back substitution.
    let mut x = complement(&pi)?;
    solve_triangular(Matrix::from_fn(m, m, u)?.view(), Triangle::Upper, x.view_mut(), work)?;
    // 4. L₁·X̂ = Ŷ, by forward substitution, without the first state.
    let l_1 = Matrix::from_fn(m - 1, m - 1, |i, j| l(i + 1, j + 1))?;
    solve_triangular(l_1.view(), Triangle::Lower, x.view_mut().subrows_mut(1, m - 1), work)?;
    // 5.
    x.columns_mut().for_each(|column| column[0] = T::ZERO);
    Ok((x, pi))
}

/// I − Π.
fn complement<T: Real>(pi: &[T]) -> Result<Matrix<T>> {
    Matrix::from_fn(pi.len(), pi.len(), |i, j| delta::<T>(i, j) - pi[j])
}

/// (I − Π)·X.
fn projected<T: Real>(x: &Matrix<T>, pi: &[T], work: Work<'_>) -> Result<Matrix<T>> {
    let mut product = Matrix::zeros(pi.len(), pi.len())?;
    multiply(product.view_mut(), complement(pi)?.view(), x.view(), work)?;
    Ok(product)
}
