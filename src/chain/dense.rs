//! Dense input: one pass that checks it, and the loading of its blocks.

use super::Graph;
use super::rows::{Row, check_entry};
use crate::kernels::{MatMut, MatRef, Matrix, ReborrowMut, column, column_mut, vectorised};
use crate::reduction::{Number, Wide};
use crate::runtime::{Work, memory};
use crate::{Options, Result};

/// Rows are read in bands of this many, so that either layout stays in the cache.
const BAND: usize = 512;

/// A matrix in the caller's memory, or a copy of it.
pub enum Entries<'a, T> {
    Borrowed(MatRef<'a, T>),
    Owned(Matrix<T>),
}

impl<T: Copy + bytemuck::Zeroable> Entries<'_, T> {
    #[inline]
    fn view(&self) -> MatRef<'_, T> {
        match self {
            Self::Borrowed(view) => *view,
            Self::Owned(matrix) => matrix.view(),
        }
    }
}

/// Dense input of either precision.
pub enum Dense<'a> {
    Double(Entries<'a, f64>),
    Single(Entries<'a, f32>),
}

/// Evaluates `$body` with `$p` as a view in the input's own precision.
macro_rules! with_view {
    ($dense:expr, $p:ident => $body:expr) => {
        match $dense {
            Dense::Double(entries) => {
                let $p = entries.view();
                $body
            }
            Dense::Single(entries) => {
                let $p = entries.view();
                $body
            }
        }
    };
}

impl Dense<'_> {
    pub fn shape(&self) -> (usize, usize) {
        with_view!(self, p => p.shape())
    }

    pub fn epsilon(&self) -> f64 {
        match self {
            Self::Double(_) => f64::EPSILON,
            Self::Single(_) => f32::EPSILON.into(),
        }
    }

    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> f64 {
        with_view!(self, p => widen(p[(i, j)]))
    }

    /// Checks every entry, and finds the row sums and the pattern.
    pub(super) fn scan(&self, options: &Options<'_>, work: Work<'_>) -> Result<(Vec<Row>, Graph)> {
        let n = self.shape().0;
        let mut rows = memory::filled(n, Row::EMPTY)?;
        let mut pattern = Matrix::zeros(n.div_ceil(64), n)?;
        work.share((rows.as_mut_slice(), pattern.view_mut()), BAND, &|top, (rows, pattern)| {
            with_view!(self, p => scan_band(p, top, rows, pattern));
            Ok(())
        })?;
        for (i, row) in rows.iter_mut().enumerate() {
            if row.exit == Wide::NEVER {
                // Either an entry is bad, or only their sum is too large for a double.
                work.check()?;
                (0..n).try_for_each(|j| check_entry(i, j, self.entry(i, j), options))?;
                row.exit = (0..n).filter(|&j| j != i).map(|j| Wide::new(self.entry(i, j))).sum();
            }
            check_entry(i, i, row.diagonal, options)?;
        }
        Ok((rows, Graph::from_bits(pattern, work)?))
    }

    /// Sets `block(a, b)` to entry (`from[a]`, `to[b]`) times `scales[a]`.
    pub(super) fn load<S: Number>(
        &self,
        block: MatMut<'_, S>,
        from: &[usize],
        to: &[usize],
        scales: &[f64],
        work: Work<'_>,
    ) -> Result<()> {
        work.share(block, 64, &|left, panel| {
            with_view!(self, p => load_panel(panel, p, from, &to[left..], scales));
            Ok(())
        })
    }
}

#[inline(always)]
fn widen(x: impl Into<f64>) -> f64 {
    x.into()
}

/// Fills in the rows from `top` on, and their patterns. A bad entry makes its row's exit
/// [`Wide::NEVER`]. The sums go 64 columns at a time, which keeps their rounding small.
fn scan_band<T: Copy + Into<f64>>(
    p: MatRef<'_, T>,
    top: usize,
    rows: &mut [Row],
    mut pattern: MatMut<'_, u64>,
) {
    let (n, height) = (p.ncols(), rows.len());
    let band = p.subrows(top, height);
    let (mut values, mut sums, mut totals) = ([0.0; BAND], [0.0; BAND], [0.0; BAND]);
    let mut bits = [0_u64; BAND];
    let (values, sums, bits) = (&mut values[..height], &mut sums[..height], &mut bits[..height]);
    vectorised(
        #[inline(always)]
        || {
            for word in 0..n.div_ceil(64) {
                for j in 64 * word..n.min(64 * word + 64) {
                    if band.row_stride() == 1 {
                        values.iter_mut().zip(column(band, j)).for_each(|(x, &p)| *x = p.into());
                    } else {
                        values.iter_mut().zip(band.col(j).iter()).for_each(|(x, &p)| *x = p.into());
                    }
                    if let Some(row) = rows.get_mut(j.wrapping_sub(top)) {
                        row.diagonal = std::mem::take(&mut values[j - top]);
                    }
                    for ((sum, bits), &x) in sums.iter_mut().zip(bits.iter_mut()).zip(&*values) {
                        *sum += if x >= 0.0 { x } else { f64::NAN };
                        *bits |= u64::from(x > 0.0) << (j % 64);
                    }
                }
                for i in 0..height {
                    totals[i] += std::mem::take(&mut sums[i]);
                    pattern[(word, i)] = std::mem::take(&mut bits[i]);
                }
            }
        },
    );
    rows.iter_mut().zip(totals).for_each(|(row, total)| row.exit = Wide::new(total));
}

fn load_panel<T: Copy + Into<f64>, S: Number>(
    mut panel: MatMut<'_, S>,
    p: MatRef<'_, T>,
    from: &[usize],
    to: &[usize],
    scales: &[f64],
) {
    let contiguous = p.row_stride() == 1 && from.windows(2).all(|pair| pair[1] == pair[0] + 1);
    let band_height = if contiguous { from.len().max(1) } else { BAND };
    vectorised(
        #[inline(always)]
        || {
            for (band, from) in from.chunks(band_height).enumerate() {
                let top = band * band_height;
                for (b, &j) in to[..panel.ncols()].iter().enumerate() {
                    let slots = column_mut(panel.rb_mut(), b)[top..].iter_mut().zip(&scales[top..]);
                    if contiguous {
                        let entries = &column(p, j)[from[0]..];
                        slots.zip(entries).for_each(|((q, &s), &x)| *q = S::scaled(x.into(), s));
                    } else {
                        slots
                            .zip(from)
                            .for_each(|((q, &s), &i)| *q = S::scaled(p[(i, j)].into(), s));
                    }
                }
            }
        },
    );
}
