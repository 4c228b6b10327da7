//! Passage times in about 31 digits. The test problems cost the inverse formula at most 10.

use mfpt::nalgebra::DMatrix;
use qd::Quad;

/// From G = [I − P + e·e₁ᵀ]⁻¹, where the diagonal of P is whatever makes its rows sum to 1.
pub fn passage_times(p: &DMatrix<f64>) -> DMatrix<Quad> {
    let n = p.nrows();
    let row = |i: usize| {
        let mut row: Vec<_> = p.row(i).iter().map(|&x| -Quad::from(x)).collect();
        row[i] = Quad::ZERO;
        row[i] = row.iter().fold(Quad::ZERO, |sum, &x| sum - x);
        row[0] += Quad::ONE;
        row.extend((0..n).map(|j| Quad::from(f64::from(i == j))));
        row
    };
    // Gauss–Jordan elimination on [A I], with partial pivoting.
    let mut rows: Vec<_> = (0..n).map(row).collect();
    for k in 0..n {
        let largest = (k..n).max_by(|&a, &b| rows[a][k].0.abs().total_cmp(&rows[b][k].0.abs()));
        rows.swap(k, largest.unwrap_or(k));
        let pivot: Vec<_> = rows[k].iter().map(|&x| x / rows[k][k]).collect();
        for row in &mut rows {
            let factor = row[k];
            row[k..].iter_mut().zip(&pivot[k..]).for_each(|(x, &y)| *x -= factor * y);
        }
        rows[k] = pivot;
    }
    let g = |i: usize, j: usize| rows[i][n + j];
    DMatrix::from_fn(n, n, |i, j| if i == j { Quad::ONE } else { g(j, j) - g(i, j) } / g(0, j))
}

/// −log₁₀ of the largest relative error; zero if some entry has no correct digit.
pub fn correct_digits(times: &DMatrix<f64>, truth: &DMatrix<Quad>) -> f64 {
    let errors =
        times.iter().zip(truth).map(|(&time, &truth)| ((Quad::from(time) - truth) / truth).0.abs());
    // `min` turns NaN into 1.
    errors.map(|error| error.min(1.0)).fold(0.0, f64::max).log10().abs()
}
