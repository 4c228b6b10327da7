//! The last step of every question: from wide numbers to the caller's precision.

use crate::reduction::Wide;
use crate::{Real, Warning, WarningKind};

/// Rounds results, and remembers those that overflow.
#[derive(Default)]
pub struct Rounding {
    overflows: usize,
    largest_exponent: i64,
}

impl Rounding {
    #[inline]
    pub fn round<T: Real>(&mut self, x: Wide) -> T {
        let rounded = T::from_wide(x);
        if rounded.is_infinite() && x != Wide::NEVER {
            self.overflows += 1;
            self.largest_exponent = self.largest_exponent.max(x.exponent());
        }
        rounded
    }

    pub fn round_all<T: Real>(&mut self, values: &[Wide], out: &mut [T]) {
        out.iter_mut().zip(values).for_each(|(out, &x)| *out = self.round(x));
    }

    pub fn warning<T: Real>(&self) -> Option<Warning> {
        let decades = (self.largest_exponent as f64 * std::f64::consts::LOG10_2).round();
        (self.overflows > 0).then(|| {
            let message = format!(
                "{} of the results (up to about 1e{decades}) are finite but too large for {} \
                 precision, and are given as Inf. The others are accurate.",
                self.overflows,
                T::NAME
            );
            Warning::new(WarningKind::Overflow, message)
        })
    }
}
