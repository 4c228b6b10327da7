//! Section 4: Hunter's extended GTH procedure.

use super::gth::Reduction;
use super::steps::{add_multiple, sum};
use crate::kernels::{Matrix, column_mut};
use crate::runtime::{Work, memory};
use crate::{Real, Result};

/// Proc 9: a whole reduction for each column, with that column's state first (step 2).
pub fn proc9<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let mut times = Matrix::zeros(p.rows(), p.rows())?;
    work.share(times.view_mut(), 1, &|k, column| {
        let column = column_mut(column, 0);
        // Step 1(i).
        times_to_first(&Reduction::rotated(p, k, work)?, column)?;
        // Step 3: back to the original order.
        column.rotate_right(k);
        Ok(())
    })?;
    Ok(times)
}

fn times_to_first<T: Real>(Reduction { p_bar, s }: &Reduction<T>, times: &mut [T]) -> Result<()> {
    let m = times.len();
    // Step 1(ii): μ_i += p_in·μ_n / S(n) for i < n, from μ = e.
    let mut mu = memory::filled(m, T::ONE)?;
    for n in (1..m).rev() {
        let stay = mu[n] / s[n];
        add_multiple(&mut mu[..n], p_bar.column(n), stay);
    }
    // Step 1(iii): m₁₁ = μ₁, and m_i1 = (μ_i + Σ p_ik·m_k1) / S(i) over 1 < k < i.
    times[0] = mu[0];
    for i in 1..m {
        times[i] = (mu[i] + sum((1..i).map(|k| p_bar[(i, k)] * times[k]))) / s[i];
    }
    Ok(())
}
