//! The vector operations of each precision, under one set of names.

use bytemuck::Pod;
use pulp::{MemMask, Simd};

/// The widest vector, and a line of the cache, in bytes.
pub const LINE: usize = 64;

/// A float that fills the vectors of any instruction set `S`.
pub trait Lanes: Pod {
    type Vector<S: Simd>: Pod;
    type Mask<S: Simd>: Copy;

    /// The smallest normal number.
    const FLOOR: Self;

    fn splat<S: Simd>(simd: S, x: Self) -> Self::Vector<S>;

    fn plus<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;

    /// `a·b + c`, rounded once where the processor can.
    fn fused<S: Simd>(simd: S, abc: [Self::Vector<S>; 3]) -> Self::Vector<S>;

    /// `a`, with zero in the lanes where it equals `b`.
    fn unless_equal<S: Simd>(simd: S, a: Self::Vector<S>, b: Self::Vector<S>) -> Self::Vector<S>;

    /// Marks the first `count` lanes.
    fn first<S: Simd>(simd: S, count: usize) -> Self::Mask<S>;

    /// The marked lanes must be readable at `from`. The others become zero.
    unsafe fn load<S: Simd>(simd: S, mask: Self::Mask<S>, from: *const Self) -> Self::Vector<S>;
}

/// The numbers in a vector.
pub const fn lanes<T: Lanes, S: Simd>() -> usize {
    size_of::<T::Vector<S>>() / size_of::<T>()
}

/// Writes the first `count` lanes of `x` to `to`, which must be writable for them. They go in pieces,
/// since a masked store takes dozens of cycles on AMD's processors before Zen 4.
#[inline(always)]
pub unsafe fn store_first<T: Lanes, S: Simd>(to: *mut T, x: T::Vector<S>, count: usize) {
    let from = (&raw const x).cast::<T>();
    for piece in [16, 8, 4, 2, 1] {
        if piece <= lanes::<T, S>() && count & piece != 0 {
            let done = count / (2 * piece) * (2 * piece);
            // SAFETY: the piece ends within the first `count` lanes.
            unsafe { to.add(done).copy_from_nonoverlapping(from.add(done), piece) };
        }
    }
}

macro_rules! lanes {
    ($float:ty, $vector:ident, $mask:ident: $splat:ident $add:ident $fused:ident $equal:ident
     $select:ident $between:ident $load:ident) => {
        impl Lanes for $float {
            type Vector<S: Simd> = S::$vector;
            type Mask<S: Simd> = S::$mask;

            const FLOOR: Self = <$float>::MIN_POSITIVE;

            #[inline(always)]
            fn splat<S: Simd>(simd: S, x: Self) -> S::$vector {
                simd.$splat(x)
            }

            #[inline(always)]
            fn plus<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$add(a, b)
            }

            #[inline(always)]
            fn fused<S: Simd>(simd: S, [a, b, c]: [S::$vector; 3]) -> S::$vector {
                simd.$fused(a, b, c)
            }

            #[inline(always)]
            fn unless_equal<S: Simd>(simd: S, a: S::$vector, b: S::$vector) -> S::$vector {
                simd.$select(simd.$equal(a, b), simd.$splat(0.0), a)
            }

            #[inline(always)]
            fn first<S: Simd>(simd: S, count: usize) -> S::$mask {
                simd.$between(0, count as _).mask()
            }

            #[inline(always)]
            unsafe fn load<S: Simd>(simd: S, mask: S::$mask, from: *const Self) -> S::$vector {
                // SAFETY: passed on to the caller.
                unsafe { simd.$load(MemMask::new(mask), from) }
            }
        }
    };
}

lanes!(f64, f64s, m64s: splat_f64s add_f64s mul_add_e_f64s equal_f64s
    select_f64s mask_between_m64s mask_load_ptr_f64s);
lanes!(f32, f32s, m32s: splat_f32s add_f32s mul_add_e_f32s equal_f32s
    select_f32s mask_between_m32s mask_load_ptr_f32s);

/// Runs `loops`, which must be `#[inline(always)]`, compiled for the widest vectors at hand.
#[inline(always)]
pub fn vectorised<R>(loops: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(loops)
}

/// Starts to fetch a cache line.
#[inline(always)]
pub fn prefetch<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch is a hint, and never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
}
