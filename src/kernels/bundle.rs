//! One entry of each of several vectors, which share every pass over the matrix.

use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bundle<const L: usize>(pub [f64; L]);

// SAFETY: zero bits are the double 0.
unsafe impl<const L: usize> bytemuck::Zeroable for Bundle<L> {}

impl<const L: usize> Bundle<L> {
    pub const ZERO: Self = Self([0.0; L]);
    pub const ONE: Self = Self([1.0; L]);

    #[inline(always)]
    pub fn from_fn(lane: impl Fn(usize) -> f64) -> Self {
        let mut lanes = [0.0; L];
        for (l, x) in lanes.iter_mut().enumerate() {
            *x = lane(l);
        }
        Self(lanes)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::from_fn(|l| self.0[l].abs())
    }

    /// The larger of non-negative numbers. NaN is the largest of all, so it is never lost.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self::from_fn(|l| f64::from_bits(self.0[l].to_bits().max(other.0[l].to_bits())))
    }

    /// The quotient of non-negative numbers, with 0/0 taken as 0.
    #[inline(always)]
    pub fn over(self, other: Self) -> Self {
        Self::from_fn(|l| if self.0[l] == 0.0 { 0.0 } else { self.0[l] / other.0[l] })
    }

    /// Zero where the quotient is not finite.
    #[inline(always)]
    pub fn quotient(self, other: Self) -> Self {
        Self::from_fn(|l| Some(self.0[l] / other.0[l]).filter(|x| x.is_finite()).unwrap_or(0.0))
    }

    /// Whether every lane is a number of at most `limit`.
    pub fn is_within(self, limit: f64) -> bool {
        self.0.iter().all(|&x| x <= limit)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<const L: usize> $operator for Bundle<L> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|l| self.0[l].$method(other.0[l]))
            }
        }

        impl<const L: usize> $operator<f64> for Bundle<L> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                Self::from_fn(|l| self.0[l].$method(other))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);
