//! The operations of `arithmetic::double_double`, on a vector of high parts and one of low parts.

use super::Fused;
use super::lanes::lanes;
use bytemuck::{cast_slice, cast_slice_mut};
use pulp::Simd;

/// The high and low parts of a double-double.
pub type Pair = [f64; 2];

#[derive(Clone, Copy)]
pub struct Vectors<S>(pub S);

type Parts<S> = [<S as Simd>::f64s; 2];

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    pub fn load(self, from: &[f64]) -> S::f64s {
        bytemuck::pod_read_unaligned(cast_slice(&from[..lanes::<f64, S>()]))
    }

    /// The `pair` for each lane.
    #[inline(always)]
    pub fn gather<'p>(self, pair: impl Fn(usize) -> &'p Pair) -> Parts<S> {
        // Left to itself, the compiler goes through memory, which takes three times as long.
        #[cfg(target_arch = "x86_64")]
        // SAFETY: `S` proves that the processor has vectors of this width, and a pair is two doubles.
        unsafe {
            use std::arch::x86_64::*;
            use std::mem::transmute_copy;
            macro_rules! two {
                ($first:expr) => {
                    _mm256_loadu2_m128d(pair($first + 2).as_ptr(), pair($first).as_ptr())
                };
            }
            if lanes::<f64, S>() == 4 {
                let (even, odd) = (two!(0), two!(1));
                return transmute_copy(&[
                    _mm256_unpacklo_pd(even, odd),
                    _mm256_unpackhi_pd(even, odd),
                ]);
            }
            if lanes::<f64, S>() == 8 {
                let even = _mm512_insertf64x4::<1>(_mm512_castpd256_pd512(two!(0)), two!(4));
                let odd = _mm512_insertf64x4::<1>(_mm512_castpd256_pd512(two!(1)), two!(5));
                return transmute_copy(&[
                    _mm512_unpacklo_pd(even, odd),
                    _mm512_unpackhi_pd(even, odd),
                ]);
            }
        }
        let mut parts = [self.0.splat_f64s(0.0); 2];
        for lane in 0..lanes::<f64, S>() {
            let [high, low] =
                parts.each_mut().map(|part| cast_slice_mut::<_, f64>(std::slice::from_mut(part)));
            [high[lane], low[lane]] = *pair(lane);
        }
        parts
    }

    #[inline(always)]
    pub fn strided(self, from: &[Pair], stride: usize) -> Parts<S> {
        self.gather(
            #[inline(always)]
            |lane| &from[lane * stride],
        )
    }

    #[inline(always)]
    pub fn scatter(self, parts: Parts<S>, to: &mut [Pair], stride: usize) {
        let count = lanes::<f64, S>();
        let (to, (high, low)) =
            (&mut to[..=(count - 1) * stride], cast_slice::<_, f64>(&parts).split_at(count));
        for lane in 0..count {
            to[lane * stride] = [high[lane], low[lane]];
        }
    }

    #[inline(always)]
    pub fn fused(self, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
        if lanes::<f64, S>() > 1 {
            return self.0.mul_add_f64s(a, b, c);
        }
        let [a, b, c] = [a, b, c].map(bytemuck::cast);
        self.0.splat_f64s(Fused::ANYWHERE.of(a, b, c))
    }

    #[inline(always)]
    pub fn weighted(self, weight: S::f64s, [high, low]: Parts<S>) -> Parts<S> {
        let product = self.0.mul_f64s(weight, high);
        [product, self.fused(weight, low, self.fused(weight, high, self.0.neg_f64s(product)))]
    }

    #[inline(always)]
    pub fn accumulate(self, sum: Parts<S>, term: Parts<S>) -> Parts<S> {
        let Self(s) = self;
        let high = s.add_f64s(sum[0], term[0]);
        let from_term = s.sub_f64s(high, sum[0]);
        let error = s.add_f64s(
            s.sub_f64s(sum[0], s.sub_f64s(high, from_term)),
            s.sub_f64s(term[0], from_term),
        );
        [high, s.add_f64s(sum[1], s.add_f64s(error, term[1]))]
    }

    #[inline(always)]
    pub fn normalised(self, [high, low]: Parts<S>) -> Parts<S> {
        let sum = self.0.add_f64s(high, low);
        [sum, self.0.sub_f64s(low, self.0.sub_f64s(sum, high))]
    }

    #[inline(always)]
    pub fn zero_below(self, least: f64, [high, low]: Parts<S>) -> Parts<S> {
        let Self(s) = self;
        let (is_small, zero) = (s.less_than_f64s(high, s.splat_f64s(least)), s.splat_f64s(0.0));
        [s.select_f64s(is_small, zero, high), s.select_f64s(is_small, zero, low)]
    }
}
