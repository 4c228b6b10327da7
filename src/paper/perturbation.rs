//! Section 3: the procedures that turn P₀ = e·eᵀ/m into P a row at a time.
//!
//! Step i adds e_i·b_iᵀ, with b_iᵀ = p_iᵀ − eᵀ/m. Every update has rank one, and is done as
//! such: O(m²) a step, in place.

use super::steps::{add_outer, delta, dot, row, row_times, sum, times_from};
use crate::kernels::Matrix;
use crate::runtime::{Work, memory};
use crate::{Real, Result};

/// Proc 3, the g-inverse update.
pub fn proc3<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let (m, uniform) = (p.rows(), uniform(p));
    // (i) G₀ = I, u₀ᵀ = eᵀ/m.
    let mut g = Matrix::from_fn(m, m, delta)?;
    let mut u = memory::filled(m, uniform)?;
    // (ii) G += G·(e_{i−1} − e_i)·uᵀG / uᵀG·e_i, where e₀ = e, and then u += b_i.
    for i in 0..m {
        let before = |k: usize| if i == 0 { T::ONE } else { g[(k, i - 1)] }; // G₀·e = e
        let column = memory::collect((0..m).map(|k| before(k) - g[(k, i)]))?;
        let u_g = row_times(&u, &g, work)?;
        add_outer(&mut g, &column, &divided(&u_g, u_g[i])?, work)?;
        u.iter_mut().enumerate().for_each(|(j, u)| *u = *u + p[(i, j)] - uniform);
    }
    // (iii) πᵀ = uᵀG / uᵀG·e.
    let u_g = row_times(&u, &g, work)?;
    let pi = divided(&u_g, sum(u_g.iter().copied()))?;
    // (iv) H = G·(I − e·πᵀ) = G − (G·e)·πᵀ.
    let minus_g_e = memory::collect((0..m).map(|i| -sum((0..m).map(|j| g[(i, j)]))))?;
    add_outer(&mut g, &minus_g_e, &pi, work)?;
    Ok(times_from(g, &pi))
}

/// Proc 4, the modified group inverse update.
pub fn proc4<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let (m, uniform) = (p.rows(), uniform(p));
    // (i), (ii) From R₀ = I − e·eᵀ/m.
    let r = update_rows(p, |i, j| delta::<T>(i, j) - uniform, work)?;
    // (iii) πᵀ = e₁ᵀ − e₁ᵀ·(I − P)·R.
    let mut pi =
        row_times(&memory::collect((0..m).map(|j| delta::<T>(0, j) - p[(0, j)]))?, &r, work)?;
    pi.iter_mut().enumerate().for_each(|(j, x)| *x = delta::<T>(0, j) - *x);
    // (iv)
    Ok(times_from(r, &pi))
}

/// Proc 5, the group inverse by matrix updating. Π = e·πᵀ is held as its one row.
pub fn proc5<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let (m, uniform) = (p.rows(), uniform(p));
    // (i) Π₀ = e·eᵀ/m, A₀ = I − e·eᵀ/m.
    let mut pi = memory::filled(m, uniform)?;
    let mut a = Matrix::from_fn(m, m, |i, j| delta::<T>(i, j) - uniform)?;
    let minus_e = memory::filled(m, -T::ONE)?;
    // (ii), (iii) With S = I + e_i·wᵀ: Π = Π·S, and then A = (I − Π)·A·S.
    for i in 0..m {
        let (w, pi_i) = (correction(p, i, &a, work)?, pi[i]);
        pi.iter_mut().zip(&w).for_each(|(pi, &w)| *pi += pi_i * w);
        let pi_a = row_times(&pi, &a, work)?;
        add_outer(&mut a, &minus_e, &pi_a, work)?;
        times_update(&mut a, i, &w, work)?;
    }
    // (iv)
    Ok(times_from(a, &pi))
}

/// Proc 6, the update of G_e = [I − P + e·eᵀ/m]⁻¹.
pub fn proc6<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    // (i), (ii) From K₀ = I.
    let k = update_rows(p, delta, work)?;
    // (iii) πᵀ = eᵀ·K/m.
    let pi = row_times(&memory::filled(p.rows(), uniform(p))?, &k, work)?;
    Ok(times_from(k, &pi))
}

/// Proc 7, the update of G_e1 = [I − P + e·e₁ᵀ]⁻¹.
pub fn proc7<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    // (i), (ii) From K₀ = I + e·(eᵀ/m − e₁ᵀ).
    let k = update_rows(p, |i, j| delta::<T>(i, j) + (uniform(p) - delta::<T>(0, j)), work)?;
    // (iii) πᵀ = e₁ᵀ·K.
    let pi = row(&k, 0)?;
    Ok(times_from(k, &pi))
}

/// Proc 8, the update of G_ee = [I − P + e·eᵀ]⁻¹.
pub fn proc8<T: Real>(p: &Matrix<T>, work: Work<'_>) -> Result<Matrix<T>> {
    let m = T::nearest(p.rows() as f64);
    // (i), (ii) From K₀ = I − e·eᵀ·(m − 1)/m².
    let k = update_rows(p, |i, j| delta::<T>(i, j) - (m - T::ONE) / (m * m), work)?;
    // (iii) πᵀ = eᵀ·K.
    let pi = row_times(&memory::filled(p.rows(), T::ONE)?, &k, work)?;
    Ok(times_from(k, &pi))
}

/// 1/m.
fn uniform<T: Real>(p: &Matrix<T>) -> T {
    T::ONE / T::nearest(p.rows() as f64)
}

fn divided<T: Real>(x: &[T], divisor: T) -> Result<Vec<T>> {
    memory::collect(x.iter().map(|&x| x / divisor))
}

/// Step (ii) of Procs 4, 6, 7 and 8: the Sherman–Morrison update for each row, from `start`.
fn update_rows<T: Real>(
    p: &Matrix<T>,
    start: impl Fn(usize, usize) -> T,
    work: Work<'_>,
) -> Result<Matrix<T>> {
    let mut k = Matrix::from_fn(p.rows(), p.rows(), start)?;
    for i in 0..p.rows() {
        let w = correction(p, i, &k, work)?;
        times_update(&mut k, i, &w, work)?;
    }
    Ok(k)
}

/// wᵀ = (1/k_i)·b_iᵀ·K with k_i = 1 − b_iᵀ·K·e_i, evaluated from left to right.
fn correction<T: Real>(p: &Matrix<T>, i: usize, k: &Matrix<T>, work: Work<'_>) -> Result<Vec<T>> {
    let mut b = memory::collect((0..p.rows()).map(|j| p[(i, j)] - uniform(p)))?;
    let reciprocal = T::ONE / (T::ONE - dot(&b, k.column(i)));
    b.iter_mut().for_each(|b| *b = reciprocal * *b);
    row_times(&b, k, work)
}

/// K = K·(I + e_i·wᵀ).
fn times_update<T: Real>(k: &mut Matrix<T>, i: usize, w: &[T], work: Work<'_>) -> Result<()> {
    let column = memory::collect(k.column(i).iter().copied())?;
    add_outer(k, &column, w, work)
}
