//! Steps that several procedures share.

use crate::kernels::{Matrix, vectorised};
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

/// uᵀ·x, summed from left to right.
pub fn dot<T: Real>(u: &[T], x: &[T]) -> T {
    sum(u.iter().zip(x).map(|(&u, &x)| u * x))
}

/// uᵀ·A. Each entry is a [`dot`], so that it rounds alike on every processor. Several columns
/// go side by side, since one sum would wait on its own last addition.
pub fn row_times<T: Real>(u: &[T], a: &Matrix<T>, work: Work<'_>) -> Result<Vec<T>> {
    const ABREAST: usize = 8;
    let m = u.len();
    let mut product = memory::with_capacity(m)?;
    for left in (0..m).step_by(ABREAST) {
        let columns: [_; ABREAST] = std::array::from_fn(|j| &a.column((left + j).min(m - 1))[..m]);
        let mut sums = [T::ZERO; ABREAST];
        for (k, &u) in u.iter().enumerate() {
            sums.iter_mut().zip(columns).for_each(|(sum, column)| *sum += u * column[k]);
        }
        product.extend(&sums[..ABREAST.min(m - left)]);
    }
    work.advance(m * m)?;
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
    column.iter_mut().zip(x).for_each(|(a, &x)| *a += x * factor);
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
