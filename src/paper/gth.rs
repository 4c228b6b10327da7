//! Section 4: the GTH procedure, one state at a time from the last.

use super::steps::{add_multiple, dot, sum};
use crate::kernels::{Matrix, Reborrow, ReborrowMut, column, column_mut, vectorised};
use crate::runtime::{Work, memory};
use crate::{Real, Result};

/// The outcome of step 1.
pub struct Reduction<T> {
    /// P̄ of equation (5.1): each state's row and column as they were when it was removed.
    pub p_bar: Matrix<T>,
    /// S(n), the chance of moving from state n to an earlier one. S(1) is unused.
    pub s: Vec<T>,
}

impl<T: Real> Reduction<T> {
    /// Step 1 on `p`, with its states renumbered cyclically so that `first` comes first:
    /// for n = m, …, 2, p_ij += p_in·p_nj / S(n) for all i, j < n.
    pub fn rotated(p: &Matrix<T>, first: usize, work: Work<'_>) -> Result<Self> {
        let m = p.rows();
        let mut p_bar = Matrix::zeros(m, m)?;
        for (j, column) in p_bar.columns_mut().enumerate() {
            column.copy_from_slice(p.column((first + j) % m));
            column.rotate_left(first);
        }
        let mut s = memory::filled(m, T::ONE)?;
        for n in (1..m).rev() {
            s[n] = sum((0..n).map(|j| p_bar[(n, j)]));
            let (mut earlier, removed) = p_bar.view_mut().split_at_col_mut(n);
            let (into_n, s_n) = (&column(removed.rb(), 0)[..n], s[n]);
            vectorised(
                #[inline(always)]
                || {
                    for j in 0..n {
                        let column = column_mut(earlier.rb_mut(), j);
                        add_multiple(column, into_n, column[n] / s_n);
                    }
                },
            );
            work.advance(n * n)?;
        }
        Ok(Self { p_bar, s })
    }

    /// Steps 2 and 3: r₁ = 1, r_n = Σ r_i·p_in / S(n), and π = r / Σ r.
    pub fn stationary(&self) -> Result<Vec<T>> {
        let mut r = memory::filled(self.s.len(), T::ONE)?;
        for n in 1..r.len() {
            r[n] = dot(&r[..n], self.p_bar.column(n)) / self.s[n];
        }
        let total = sum(r.iter().copied());
        r.iter_mut().for_each(|r| *r /= total);
        Ok(r)
    }
}
