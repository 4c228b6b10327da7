//! The simple call: a dense matrix in, every passage time out.

use super::options::{Settings, mfpt_options};
use super::pointers::{Buffer, mfpt_layout};
use super::status::{guard, mfpt_status};
use crate::chain::{Entries, Model};
use crate::kernels::{MatMut, MatRef};
use crate::passage::matrix;
use crate::{Options, Real, Result, Warning};

/// Every mean first passage time of the chain `p`, which has `n` states.
///
/// Entry (i, j) of `m` becomes the mean time from state i to state j: infinite where arrival
/// is not certain, and the mean return time on the diagonal. Both matrices are n by n, in the
/// same layout, with leading dimensions `ldp` and `ldm`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_matrix_f64(
    layout: mfpt_layout,
    n: usize,
    p: *const f64,
    ldp: usize,
    m: *mut f64,
    ldm: usize,
    options: *const mfpt_options,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { square_to_square(layout, n, (p, ldp), (m, ldm), options, default_method) }
}

/// `mfpt_matrix_f64` in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_matrix_f32(
    layout: mfpt_layout,
    n: usize,
    p: *const f32,
    ldp: usize,
    m: *mut f32,
    ldm: usize,
    options: *const mfpt_options,
) -> mfpt_status {
    // SAFETY: the header's rules on pointers.
    unsafe { square_to_square(layout, n, (p, ldp), (m, ldm), options, default_method) }
}

/// Whether a result of `rows` by `columns` entries, of `entry_size` bytes each, and a workspace
/// as large, would fit in memory. Ask before allocating a large one: a system may grant memory
/// that it does not have, and end the process when it is used.
#[unsafe(no_mangle)]
pub extern "C" fn mfpt_check_memory(rows: usize, columns: usize, entry_size: usize) -> mfpt_status {
    guard(|| matrix::require_memory(rows, columns, entry_size).map(|()| None))
}

fn default_method<'a, T: Real>(
    p: MatRef<'a, T>,
    m: MatMut<'_, T>,
    options: &Options<'a>,
) -> Result<Vec<Warning>> {
    let model = Model::from_dense(T::dense(Entries::Borrowed(p)), options)?;
    let overflow = matrix::whole(&model, m)?;
    Ok(model.warning.into_iter().chain(overflow).collect())
}

/// Checks the arguments of a call shaped like `mfpt_matrix_f64`, and passes them to `method`.
pub unsafe fn square_to_square<T: Real>(
    layout: mfpt_layout,
    n: usize,
    (p, ldp): (*const T, usize),
    (m, ldm): (*mut T, usize),
    options: *const mfpt_options,
    method: impl for<'a> FnOnce(MatRef<'a, T>, MatMut<'_, T>, &Options<'a>) -> Result<Vec<Warning>>,
) -> mfpt_status {
    guard(|| {
        let (p, m) =
            (Buffer::square("p", layout, n, p, ldp)?, Buffer::square("m", layout, n, m, ldm)?);
        // SAFETY: the header's rules on pointers.
        let (input, output, settings) =
            unsafe { (p.view(), m.view_mut(&[p.addresses])?, Settings::read(options)?) };
        method(input, output, &settings.options())
    })
}
