//! Steps that several procedures share.

use crate::kernels::{Matrix, as_column, as_column_mut, multiply, vectorised};
use crate::runtime::{Work, memory};
use crate::{Real, Result};

/// Entry (i, j) of I.
pub fn delta<T: Real>(i: usize, j: usize) -> T {
    if i == j { T::ONE } else { T::ZERO }
}

/// The sum, from left to right.
pub fn sum<T: Real>(terms: impl IntoIterator<Item = T>) -> T {
    terms.into_iter().fold(T::ZERO, |sum, term| sum + term)
}

/// Row `i` of `a`.
pub fn row<T: Real>(a: &Matrix<T>, i: usize) -> Result<Vec<T>> {
    memory::collect(a.view().row(i).iter().copied())
}

/// uᵀ·A.
pub fn row_times<T: Real>(u: &[T], a: &Matrix<T>, work: Work<'_>) -> Result<Vec<T>> {
    let mut product = memory::filled(u.len(), T::ZERO)?;
    multiply(as_column_mut(&mut product), a.view().transpose(), as_column(u), work)?;
    Ok(product)
}

/// A += x·yᵀ.
pub fn add_outer<T: Real>(a: &mut Matrix<T>, x: &[T], y: &[T], work: Work<'_>) -> Result<()> {
    vectorised(
        #[inline(always)]
        || {
            for (column, &y) in a.columns_mut().zip(y) {
                add_multiple(column, x, y);
            }
        },
    );
    work.advance(x.len() * y.len())
}

/// `column` += `x`·`factor`, as far as both reach.
#[inline(always)]
pub fn add_multiple<T: Real>(column: &mut [T], x: &[T], factor: T) {
    column.iter_mut().zip(x).for_each(|(a, &x)| *a = *a + x * factor);
}

/// M = [I − G + E·G_d]·D with D = (Π_d)⁻¹: equation (2.3), for a g-inverse G of I − P whose
/// rows all have the same sum.
pub fn times_from<T: Real>(mut g: Matrix<T>, pi: &[T]) -> Matrix<T> {
    for (j, column) in g.columns_mut().enumerate() {
        let (g_jj, d_j) = (column[j], T::ONE / pi[j]);
        column.iter_mut().enumerate().for_each(|(i, g)| *g = (delta::<T>(i, j) - *g + g_jj) * d_j);
    }
    g
}
