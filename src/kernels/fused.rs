//! `a·b + c`, rounded once, on which every exact product rests.
//!
//! `mul_add` is one instruction within a `vectorised` loop, if the processor has the vectors. Anywhere
//! else it calls the C library, and MinGW's is not exact.

use super::vectorised;

const IS_LIBRARY_EXACT: bool = !cfg!(all(windows, target_env = "gnu"));

/// A way to do it.
#[derive(Clone, Copy)]
pub struct Fused {
    is_mul_add_exact: bool,
}

impl Fused {
    pub const ANYWHERE: Self = Self { is_mul_add_exact: IS_LIBRARY_EXACT };

    /// As [`vectorised`], for `loops` that take the fastest way.
    #[inline(always)]
    pub fn vectorised<R>(loops: impl FnOnce(Self) -> R) -> R {
        if !IS_LIBRARY_EXACT && matches!(pulp::Arch::new(), pulp::Arch::Scalar) {
            return loops(Self::ANYWHERE);
        }
        vectorised(
            #[inline(always)]
            || loops(Self { is_mul_add_exact: true }),
        )
    }

    #[inline(always)]
    #[expect(clippy::disallowed_methods, reason = "this is the one place")]
    pub fn of(self, a: f64, b: f64, c: f64) -> f64 {
        if self.is_mul_add_exact { a.mul_add(b, c) } else { libm::fma(a, b, c) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_product_loses_is_found_exactly() {
        // Whole numbers of 53 bits, whose products are exact in 128.
        let whole = |k: u64| k.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 11;
        for (a, b) in (1..2000).map(|k| (whole(k), whole(k * k + 1))) {
            let (x, y) = std::hint::black_box((a as f64, b as f64));
            let lost = (i128::from(a) * i128::from(b) - (x * y) as i128) as f64;
            let in_vectors = Fused::vectorised(
                #[inline(always)]
                |fused| fused.of(x, y, -(x * y)),
            );
            assert_eq!([Fused::ANYWHERE.of(x, y, -(x * y)), in_vectors], [lost; 2]);
        }
    }
}
