//! The product of native matrices on one thread: packing, and covering the result with tiles.

use super::lanes::{LINE, Lanes, lanes, prefetch};
use super::tile::{Left, RUN, Strip, WIDEST};
use super::{MatMut, MatRef, Reborrow, ReborrowMut, column};
use crate::runtime::memory;
use pulp::{Simd, WithSimd};
use std::cell::Cell;
use std::mem::MaybeUninit;

/// The most terms that one call sums. The left operand's packed rows then fit the second cache.
pub const DEPTH: usize = 256;

/// The vectors down the rows that are packed together.
const PACKED: usize = 24;

/// The vectors down a tile for one column, which needs as many sums side by side.
const TALL: usize = 6;

/// The vectors down a tile of the result and the columns across it. It is held in registers, with
/// room for a column of the left operand, a factor, and one to spare, or the compiler spills.
const fn tile_shape<S: Simd>() -> (usize, usize) {
    if S::REGISTER_COUNT >= 32 { (3, WIDEST) } else { (2, 6) }
}

/// The rows of a tile.
const fn height<T: Lanes, S: Simd>() -> usize {
    tile_shape::<S>().0 * lanes::<T, S>()
}

/// `dst = lhs·rhs`, or `dst += lhs·rhs`, for a column-major `dst` and at most [`DEPTH`] terms.
/// Without `rhs`, `dst` stands for it.
#[inline]
pub fn product<T: Lanes>(
    dst: MatMut<'_, T>,
    add: bool,
    lhs: MatRef<'_, T>,
    rhs: Option<MatRef<'_, T>>,
) {
    pulp::Arch::new().dispatch(Product { dst, add, lhs, rhs });
}

struct Product<'a, T> {
    dst: MatMut<'a, T>,
    add: bool,
    lhs: MatRef<'a, T>,
    rhs: Option<MatRef<'a, T>>,
}

impl<T: Lanes> WithSimd for Product<'_, T> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        thread_local!(static BUFFER: Cell<Vec<[u8; LINE]>> = const { Cell::new(Vec::new()) });
        let Self { mut dst, add, lhs, rhs } = self;
        let (rows, cols, depth) = (dst.nrows(), dst.ncols(), lhs.ncols());
        assert!(lhs.nrows() == rows && rhs.unwrap_or(dst.rb()).shape() == (depth, cols));
        assert!(depth <= DEPTH && (dst.row_stride() == 1 || rows <= 1));
        let (height, most) = (height::<T, S>(), PACKED * lanes::<T, S>());
        assert!(rhs.is_some() || lhs.row_stride() == 1);
        let is_small = cols < 32 || rows * depth <= RUN * RUN || rhs.is_none();
        let mut buffer = Vec::new();
        if !(lhs.row_stride() == 1 && is_small) {
            buffer = BUFFER.try_with(Cell::take).unwrap_or_default();
            if buffer.is_empty() {
                buffer = memory::zeros(PACKED * DEPTH + 1).unwrap_or_default();
            }
        }
        let bytes = buffer.as_flattened_mut();
        let skip = bytes.as_ptr().align_offset(LINE).min(bytes.len());
        let usable = (bytes.len() - skip) / LINE * LINE;
        let space: &mut [T] = bytemuck::try_cast_slice_mut(&mut bytes[skip..][..usable]) //
            .unwrap_or_default();
        let block = match space.is_empty() {
            false => rows.div_ceil(rows.div_ceil(most).max(1)).next_multiple_of(height),
            true if lhs.row_stride() == 1 => rows,
            // With no memory for a buffer, the rows go one at a time, and need no packing.
            true => 1,
        };
        let mut top = 0;
        while top < rows {
            let lhs = lhs.subrows(top, block.min(rows - top));
            let left = match space.is_empty() {
                true => Left {
                    start: lhs.as_ptr(),
                    step: lhs.col_stride(),
                    next_panel: height,
                    is_packed: false,
                },
                false => pack::<T, S>(space, lhs),
            };
            // SAFETY: `left` describes these rows of `lhs`, and the shapes agree.
            unsafe { sweep(simd, dst.rb_mut().subrows_mut(top, lhs.nrows()), add, left, rhs) };
            top += block;
        }
        if !buffer.is_empty() {
            _ = BUFFER.try_with(|slot| slot.set(buffer));
        }
    }
}

/// Copies `lhs` so that each panel is read in order.
#[inline(always)]
fn pack<T: Lanes, S: Simd>(space: &mut [T], lhs: MatRef<'_, T>) -> Left<T> {
    // So many columns are read side by side, and the next so many are fetched meanwhile.
    const GROUP: usize = 8;
    let (height, (rows, depth)) = (height::<T, S>(), lhs.shape());
    let whole = if lhs.row_stride() == 1 { rows / height * height } else { 0 };
    assert!(space.len() >= rows.next_multiple_of(height) * depth);
    for first in (0..depth).step_by(GROUP) {
        for top in (0..whole).step_by(height) {
            for k in first..depth.min(first + GROUP) {
                let from = lhs.ptr_at(top, k);
                for i in (0..height).step_by(LINE / size_of::<T>()) {
                    prefetch(
                        from.wrapping_offset(GROUP as isize * lhs.col_stride()).wrapping_add(i),
                    );
                }
                // SAFETY: these are rows of a column of `lhs`, and their place is within `space`.
                unsafe {
                    space
                        .as_mut_ptr()
                        .add(top * depth + k * height)
                        .copy_from_nonoverlapping(from, height)
                };
            }
        }
    }
    if lhs.row_stride() == 1 {
        for (k, slots) in space[whole * depth..].chunks_mut(height).enumerate().take(depth) {
            slots.iter_mut().zip(&column(lhs, k)[whole..]).for_each(|(slot, &x)| *slot = x);
        }
    } else {
        for i in 0..rows {
            let slots = &mut space[i / height * height * depth + i % height..];
            slots
                .iter_mut()
                .step_by(height)
                .zip(lhs.row(i).iter())
                .for_each(|(slot, &x)| *slot = x);
        }
    }
    Left {
        start: space.as_ptr(),
        step: height as isize,
        next_panel: height * depth,
        is_packed: true,
    }
}

/// Covers `dst` with tiles. `left` must be readable for the rows of `dst` and the depth of `rhs`.
#[inline(always)]
unsafe fn sweep<T: Lanes, S: Simd>(
    simd: S,
    mut dst: MatMut<'_, T>,
    add: bool,
    left: Left<T>,
    rhs: Option<MatRef<'_, T>>,
) {
    let (rows, depth) = (dst.nrows(), rhs.map_or(dst.nrows(), |rhs| rhs.nrows()));
    let mut copied = [MaybeUninit::<T>::uninit(); WIDEST * DEPTH];
    let mut first = 0;
    while first < dst.ncols() {
        let cols = const { tile_shape::<S>().1 }.min(dst.ncols() - first);
        let factors = rhs.unwrap_or(dst.rb()).subcols(first, cols);
        let (factors, rhs_step) = match rhs.is_some() && factors.row_stride() == 1 {
            true => (factors.as_ptr(), factors.col_stride()),
            false => (gather::<T, S>(&mut copied, factors), depth as isize),
        };
        let (dst, dst_step) = (dst.rb_mut().ptr_at_mut(0, first), dst.col_stride());
        let mut rhs = [factors; WIDEST];
        for (j, column) in rhs.iter_mut().enumerate() {
            *column = factors.wrapping_offset(j.min(cols - 1) as isize * rhs_step);
        }
        let later_step = if left.is_packed { rhs_step } else { 0 };
        let later = factors.wrapping_offset(cols as isize * later_step);
        let last = later.wrapping_offset((cols - 1) as isize * later_step);
        let mut strip =
            Strip { dst, dst_step, rhs, later, later_step, last, rows, cols, depth, add, left };
        // SAFETY: passed on to the caller.
        unsafe {
            match cols {
                7.. if const { tile_shape::<S>().1 == 8 } => down::<T, S, 8>(simd, &mut strip),
                5.. => down::<T, S, 6>(simd, &mut strip),
                2.. => down::<T, S, 4>(simd, &mut strip),
                _ => down::<T, S, 1>(simd, &mut strip),
            }
        }
        first += cols;
    }
}

/// Copies the columns of `from` one after another into `space`, and returns their start.
#[inline(always)]
fn gather<T: Lanes, S: Simd>(space: &mut [MaybeUninit<T>], from: MatRef<'_, T>) -> *const T {
    let (lanes, (depth, cols)) = (lanes::<T, S>(), from.shape());
    let start = space[..depth * cols].as_mut_ptr().cast::<T>();
    for j in 0..cols {
        let (to, column) = (start.wrapping_add(j * depth), from.ptr_at(0, j));
        // SAFETY: each entry lies within its column, and its place within `space`.
        unsafe {
            if from.row_stride() == 1 && depth >= lanes {
                // By vectors, of which the last may overlap. A call would cost more than the copy.
                for k in (0..depth.div_ceil(lanes)).map(|v| (v * lanes).min(depth - lanes)) {
                    to.add(k).copy_from_nonoverlapping(column.add(k), lanes);
                }
            } else {
                (0..depth)
                    .for_each(|k| to.add(k).write(*column.offset(k as isize * from.row_stride())));
            }
        }
    }
    start
}

/// Does a whole strip, of at most `W` columns.
#[inline(always)]
unsafe fn down<T: Lanes, S: Simd, const W: usize>(simd: S, strip: &mut Strip<T>) {
    let (lanes, height) = (lanes::<T, S>(), height::<T, S>());
    // SAFETY: passed on to the caller. Each ragged tile is as many vectors high as its call says.
    unsafe {
        if const { W == 1 } && !strip.left.is_packed && strip.rows >= TALL * lanes {
            strip.left.next_panel = TALL * lanes;
            strip.run::<S, TALL, 1, false>(simd);
            strip.left.next_panel = height;
        }
        if strip.rows >= height {
            match const { tile_shape::<S>().0 == 2 } {
                true => strip.run::<S, 2, W, false>(simd),
                false => strip.run::<S, 3, W, false>(simd),
            }
        }
        match strip.rows.div_ceil(lanes) {
            0 => (),
            1 => strip.run::<S, 1, W, true>(simd),
            2 => strip.run::<S, 2, W, true>(simd),
            _ if const { tile_shape::<S>().0 < 3 } => unreachable!(),
            _ => strip.run::<S, 3, W, true>(simd),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernels::{Matrix, Scalar, term_by_term};

    /// Small whole numbers, so that every sum is exact. Each matrix has a margin, which must not change.
    fn check<T: Lanes + Scalar + From<u8> + PartialEq>(
        run: impl Fn(Product<'_, T>),
        (rows, cols, depth): (usize, usize, usize),
    ) {
        let matrix = |rows: usize, cols: usize| {
            Matrix::from_fn(rows + 1, cols + 1, |i, j| T::from(((i * 7 + j * j + rows) % 5) as u8))
                .unwrap()
        };
        let (order, start) = (rows.max(cols).max(depth), matrix(rows, cols));
        let operand = matrix(order, order);
        for case in 0..9 {
            let turned = |bit: usize| match case & bit {
                0 => operand.view(),
                _ => operand.view().transpose(),
            };
            let (add, in_place) = (case & 1 == 1, case == 8 && rows == depth);
            let lhs = turned(2).submatrix(1, 0, rows, depth);
            let rhs = if in_place { start.view() } else { turned(4) }.submatrix(0, 0, depth, cols);
            let (mut got, mut want) = (start.clone(), start.clone());
            let dst = got.view_mut().submatrix_mut(0, 0, rows, cols);
            run(Product { dst, add, lhs, rhs: Some(rhs).filter(|_| !in_place) });
            term_by_term(want.view_mut().submatrix_mut(0, 0, rows, cols), add, lhs, rhs);
            assert!(got.entries() == want.entries(), "{rows}, {cols}, {depth}: case {case}");
        }
    }

    #[test]
    fn every_shape_of_tile_with_and_without_vectors() {
        let small = (0..60).flat_map(|rows| (0..10).map(move |cols| (rows, cols, rows)));
        let large = [(97, 45, 33), (200, 33, DEPTH), (411, 39, 1), (5, 70, 255), (50, 1, 0)];
        for shape in small.chain(large) {
            check::<f64>(|product| pulp::Arch::new().dispatch(product), shape);
            check::<f32>(|product| pulp::Arch::new().dispatch(product), shape);
            check::<f64>(|product| pulp::Scalar.vectorize(product), shape);
        }
    }
}
