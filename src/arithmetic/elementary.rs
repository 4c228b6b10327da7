//! eˣ − 1 and ln(1 + x) for x ≥ 0, with the digits of a double-double.

use super::{Wide, WideDoubleDouble};
use crate::kernels::Scalar;

/// eˣ − 1, by its series at x/2ᵏ, and then e²ˣ − 1 = (eˣ − 1)·(eˣ − 1 + 2). x must be below 2⁴⁰.
pub fn exp_m1(x: WideDoubleDouble) -> WideDoubleDouble {
    const TERMS: u32 = 13;
    if x.is_zero() {
        return x;
    }
    let halvings = (x.exponent() + 8).max(0);
    let small = x / Wide::power_of_two(halvings);
    let series = (1..=TERMS)
        .rev()
        .fold(WideDoubleDouble::ZERO, |sum, k| (sum + Wide::ONE) * small / Wide::new(k.into()));
    (0..halvings).fold(series, |y, _| y * (y + Wide::new(2.0)))
}

/// ln(1 + x), by Newton's method from its value in double.
pub fn ln_1p(x: WideDoubleDouble) -> WideDoubleDouble {
    let guess = match x.exponent() {
        _ if x.is_zero() => return x,
        ..-60 => x,
        exponent @ 60.. => Wide::new(
            (x / Wide::power_of_two(exponent)).to_f64().ln()
                + exponent as f64 * std::f64::consts::LN_2,
        ),
        _ => Wide::new(x.to_f64().ln_1p()),
    };
    (0..2).fold(guess, |y, _| {
        let reached = exp_m1(y);
        let slope = reached + Wide::ONE;
        (y + x.excess_over(reached) / slope).excess_over(reached.excess_over(x) / slope)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::DoubleDouble;

    fn assert_close(a: WideDoubleDouble, b: WideDoubleDouble) {
        assert!(((a.excess_over(b) + b.excess_over(a)) / b).to_f64() < 1e-28, "{a:?} is not {b:?}");
    }

    #[test]
    fn powers_have_twice_the_digits() {
        let ln_2 = DoubleDouble(std::f64::consts::LN_2, 2.319_046_813_846_299_6e-17);
        assert_close(ln_1p(Wide::ONE), Wide::from_double_double(ln_2));
        for x in [1e-300, 1e-19, 1e-7, 0.03, 1.0, 55.0, 1e40].map(WideDoubleDouble::new) {
            assert_close(exp_m1(ln_1p(x) * Wide::new(2.0)), x * (x + Wide::new(2.0)));
        }
    }
}
