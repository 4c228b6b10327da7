//! Matrix multiplication: tiled here, so that it can be shared out and cancelled, and
//! vectorised by faer, which picks the instruction set at run time.

use super::{MatMut, MatRef, ReborrowMut, column, column_mut};
use crate::Result;
use crate::runtime::Work;
use faer::{Accum, Par};
use std::mem::MaybeUninit;
use std::ops::{Add, Div, Mul};

/// Terms summed in one run. Rounding errors of like terms do not cancel, so a long sum is
/// split into runs; this also keeps a panel of the left operand in the second-level cache.
const DEPTH: usize = 256;

/// The same for a product with one column.
const RUN: usize = 32;

/// Products of at most this many multiply-adds are neither counted nor split.
const SMALL: usize = 1 << 12;

/// Arithmetic without subtraction, which is all that the default method needs.
pub trait Scalar:
    Copy
    + Send
    + Sync
    + bytemuck::Zeroable
    + Add<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;
    /// The time of a multiply-add, in units of a vectorised one.
    const COST: usize;

    fn is_nought(self) -> bool;

    /// `dst = lhs·rhs`, or `dst += lhs·rhs`, on one thread.
    fn tile(mut dst: MatMut<'_, Self>, add: bool, lhs: MatRef<'_, Self>, rhs: MatRef<'_, Self>) {
        if !add {
            (0..dst.ncols()).for_each(|j| column_mut(dst.rb_mut(), j).fill(Self::ZERO));
        }
        // The chains that need a slow scalar are mostly banded, so zeros are skipped.
        for k in (0..lhs.ncols()).filter(|&k| lhs.col(k).iter().any(|x| !x.is_nought())) {
            for j in (0..dst.ncols()).filter(|&j| !rhs[(k, j)].is_nought()) {
                let factor = rhs[(k, j)];
                for (sum, &x) in column_mut(dst.rb_mut(), j).iter_mut().zip(lhs.col(k).iter()) {
                    if !x.is_nought() {
                        *sum = *sum + x * factor;
                    }
                }
            }
        }
    }
}

/// The processor's own numbers.
pub trait Native: Scalar + faer::traits::RealField + num_traits::Float {}

macro_rules! native {
    ($($float:ty),*) => {$(
        impl Native for $float {}

        impl Scalar for $float {
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const COST: usize = 1;

            #[inline]
            fn is_nought(self) -> bool {
                self == 0.0
            }

            #[inline]
            fn tile(
                dst: MatMut<'_, Self>,
                add: bool,
                lhs: MatRef<'_, Self>,
                rhs: MatRef<'_, Self>,
            ) {
                let mode = if add { Accum::Add } else { Accum::Replace };
                faer::linalg::matmul::matmul(dst, mode, lhs, rhs, 1.0, Par::Seq);
            }
        }
    )*};
}
native!(f32, f64);

/// `dst = lhs·rhs`.
pub fn multiply<S: Scalar>(
    dst: MatMut<'_, S>,
    lhs: MatRef<'_, S>,
    rhs: MatRef<'_, S>,
    work: Work<'_>,
) -> Result<()> {
    product(dst, false, lhs, rhs, work)
}

/// `dst += lhs·rhs`.
#[inline]
pub fn multiply_add<S: Scalar>(
    dst: MatMut<'_, S>,
    lhs: MatRef<'_, S>,
    rhs: MatRef<'_, S>,
    work: Work<'_>,
) -> Result<()> {
    product(dst, true, lhs, rhs, work)
}

/// `y = lhs·y`, for a small square `lhs`.
pub fn multiply_in_place<S: Scalar>(
    lhs: MatRef<'_, S>,
    mut y: MatMut<'_, S>,
    work: Work<'_>,
) -> Result<()> {
    const BUFFER: usize = 2048;
    let mut buffer = [MaybeUninit::<S>::uninit(); BUFFER];
    let rows = y.nrows();
    while y.ncols() > 0 {
        let cols = y.ncols().min(BUFFER / rows / 8 * 8);
        let (mut chunk, rest) = y.split_at_col_mut(cols);
        for (j, slots) in buffer[..rows * cols].chunks_exact_mut(rows).enumerate() {
            for (slot, &x) in slots.iter_mut().zip(column(chunk.rb_mut().as_ref(), j)) {
                slot.write(x);
            }
        }
        // SAFETY: the loop above wrote the first `rows * cols` entries.
        let copied = unsafe { std::slice::from_raw_parts(buffer.as_ptr().cast(), rows * cols) };
        multiply(chunk, lhs, MatRef::from_column_major_slice(copied, rows, cols), work)?;
        y = rest;
    }
    Ok(())
}

#[inline]
fn product<S: Scalar>(
    dst: MatMut<'_, S>,
    add: bool,
    lhs: MatRef<'_, S>,
    rhs: MatRef<'_, S>,
    work: Work<'_>,
) -> Result<()> {
    if dst.ncols() == 1 && lhs.ncols() > RUN && lhs.row_stride() == 1 && S::COST == 1 {
        let sums = column_mut(dst, 0);
        if !add {
            sums.fill(S::ZERO);
        }
        add_columns(sums, lhs, |j| rhs[(j, 0)]);
        return work.advance(lhs.nrows() * lhs.ncols());
    }
    if dst.nrows() * dst.ncols() * lhs.ncols() <= SMALL && lhs.ncols() <= DEPTH {
        S::tile(dst, add, lhs, rhs);
        return Ok(());
    }
    tiled(dst, add, lhs, rhs, work)
}

/// Adds each column j of `matrix`, times `weight(j)`, to `sums`. The terms go in short runs,
/// so that a long row rounds like a short one; faer would add them one by one.
#[inline]
pub fn add_columns<S: Scalar>(sums: &mut [S], matrix: MatRef<'_, S>, weight: impl Fn(usize) -> S) {
    const BAND: usize = 1024;
    if matrix.ncols() <= RUN {
        return add_run(sums, matrix, 0, &weight);
    }
    let mut buffer = [S::ZERO; BAND];
    vectorised(
        #[inline(always)]
        || {
            for (band, sums) in sums.chunks_mut(BAND).enumerate() {
                let (rows, run) =
                    (matrix.subrows(band * BAND, sums.len()), &mut buffer[..sums.len()]);
                for start in (0..rows.ncols()).step_by(RUN) {
                    add_run(run, rows, start, &weight);
                    sums.iter_mut()
                        .zip(&mut *run)
                        .for_each(|(sum, run)| *sum = *sum + std::mem::replace(run, S::ZERO));
                }
            }
        },
    );
}

#[inline(always)]
fn add_run<S: Scalar>(
    sums: &mut [S],
    matrix: MatRef<'_, S>,
    start: usize,
    weight: &impl Fn(usize) -> S,
) {
    for j in start..matrix.ncols().min(start + RUN) {
        let weight = weight(j);
        sums.iter_mut().zip(column(matrix, j)).for_each(|(sum, &x)| *sum = *sum + x * weight);
    }
}

/// Splits `dst` until a piece is too small to share, and short enough to wait for.
fn tiled<S: Scalar>(
    mut dst: MatMut<'_, S>,
    add: bool,
    lhs: MatRef<'_, S>,
    rhs: MatRef<'_, S>,
    work: Work<'_>,
) -> Result<()> {
    // A multiple of the height of faer's register tile, for each instruction set.
    const TILE_ROWS: usize = 96;
    // On wider products faer cuts the rows again, into pieces that do not fill that tile.
    const TILE_COLUMNS: usize = 500;
    let (rows, cols, depth) = (dst.nrows(), dst.ncols(), lhs.ncols());
    let cost = rows * cols * depth.min(DEPTH) * S::COST;
    let limit = if work.threads() > 1 { 1 << 24 } else { 1 << 27 };
    if rows >= 2 * TILE_ROWS && (cost > limit || rows > 4 * TILE_ROWS && cols >= 64) {
        let at = rows.div_ceil(TILE_ROWS) / 2 * TILE_ROWS;
        let ((top, bottom), (upper, lower)) = (dst.split_at_row_mut(at), lhs.split_at_row(at));
        let fork = work.fork_if(cost > limit);
        fork.join(|| tiled(top, add, upper, rhs, work), || tiled(bottom, add, lower, rhs, work))?;
    } else if (cost > 16 * limit && cols >= 16) || cols > TILE_COLUMNS {
        let at = cols / 16 * 8;
        let ((left, right), (first, second)) = (dst.split_at_col_mut(at), rhs.split_at_col(at));
        work.join(|| tiled(left, add, lhs, first, work), || tiled(right, add, lhs, second, work))?;
    } else {
        let run = depth.div_ceil(depth.div_ceil(DEPTH));
        for start in (0..depth).step_by(run) {
            let terms = run.min(depth - start);
            let (lhs, rhs) = (lhs.subcols(start, terms), rhs.subrows(start, terms));
            without_subnormals(|| S::tile(dst.rb_mut(), add || start > 0, lhs, rhs));
            work.advance(rows * cols * terms)?;
        }
    }
    Ok(())
}

/// Runs `kernel` with subnormal numbers taken as zero: x86 processors are up to a hundred
/// times slower on them. The callers' range check allows for the loss.
#[cfg(target_arch = "x86_64")]
#[inline(never)]
fn without_subnormals(kernel: impl FnOnce()) {
    use std::arch::asm;
    const FLUSH_TO_ZERO_AND_DENORMALS_ARE_ZERO: u32 = 0x8040;

    struct Restore(u32);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: puts back this thread's own control word.
            unsafe { asm!("ldmxcsr [{}]", in(reg) &self.0, options(nostack)) };
        }
    }

    let mut saved = 0_u32;
    // SAFETY: stores this thread's control word in a local.
    unsafe { asm!("stmxcsr [{}]", in(reg) &mut saved, options(nostack)) };
    let _restore = Restore(saved);
    let flushing = saved | FLUSH_TO_ZERO_AND_DENORMALS_ARE_ZERO;
    // SAFETY: the mode lasts for one multiplication of run-time data, where no branch or
    // address depends on a value and either treatment of a subnormal is an accepted result.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &flushing, options(nostack)) };
    kernel();
}

#[cfg(not(target_arch = "x86_64"))]
fn without_subnormals(kernel: impl FnOnce()) {
    kernel();
}

/// Runs `loops`, which must be `#[inline(always)]`, compiled for the widest vectors at hand.
#[inline(always)]
pub fn vectorised<R>(loops: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(loops)
}
