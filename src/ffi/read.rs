//! Reading files.

use super::options::{Callback, mfpt_progress};
use super::pointers::{item_mut, sized_struct, string};
use super::status::{guard, mfpt_status};
use crate::Result;
use crate::error::fail;
use crate::read::{self, Contents, Decimal, Format, Names, ReadOptions};
use crate::runtime::memory;
use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::null;

/// Choices for files that are ambiguous. Zero it and set `size`, as for `mfpt_options`. Each
/// string may be NULL, to work the choice out from the file.
#[repr(C)]
pub struct mfpt_read_options {
    /// `sizeof(mfpt_read_options)`.
    pub size: usize,
    /// The name of the worksheet to read, in UTF-8.
    pub sheet: *const c_char,
    /// "table" or "edges".
    pub format: *const c_char,
    /// Where a table has the names of its states: "none", "header", "column" or "both".
    pub names: *const c_char,
    /// The decimal mark: "." or ",".
    pub decimal: *const c_char,
    /// A callback that can cancel. The fraction that it is given stays at 0.
    pub progress: mfpt_progress,
    /// Passed to `progress`.
    pub progress_data: *mut c_void,
}

/// A square matrix from a file, with the names of its states.
pub struct mfpt_table {
    contents: Contents,
    names: Vec<CString>,
}

/// Reads CSV, TSV, whitespace text, xlsx, Matrix Market or an edge list. Nothing is rescaled
/// or transposed. On success `*table` must be freed; on an error it is set to NULL. On Windows
/// the path is in UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_read(
    path: *const c_char,
    options: *const mfpt_read_options,
    table: *mut *mut mfpt_table,
) -> mfpt_status {
    guard(|| {
        // SAFETY: the header's rules on pointers.
        let (table, path, given) = unsafe {
            (
                item_mut("table", table)?.write(std::ptr::null_mut()),
                string("path", path)?,
                sized_struct("options", options)?,
            )
        };
        // SAFETY: the header's rules on pointers.
        let (callback, [sheet, format, names, decimal]) = unsafe {
            let text = |pointer: *const c_char| {
                (!pointer.is_null()).then(|| CStr::from_ptr(pointer).to_string_lossy())
            };
            (
                Callback::new(given.progress, given.progress_data),
                [given.sheet, given.format, given.names, given.decimal].map(text),
            )
        };
        let places = [
            ("none", Names::None),
            ("header", Names::Header),
            ("column", Names::Column),
            ("both", Names::Both),
        ];
        let options = ReadOptions {
            sheet: sheet.as_deref(),
            format: choice(
                "Format",
                format.as_deref(),
                &[("table", Format::Table), ("edges", Format::Edges)],
            )?,
            names: choice("Names", names.as_deref(), &places)?,
            decimal: choice(
                "Decimal",
                decimal.as_deref(),
                &[(".", Decimal::Point), (",", Decimal::Comma)],
            )?,
            control: callback.control(1),
        };
        #[cfg(unix)]
        let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes());
        #[cfg(not(unix))]
        let path = path.to_string_lossy().into_owned();
        let read = read::from_path(path, &options)?;
        let names =
            read.names.iter().map(|name| CString::new(name.replace('\0', " ")).unwrap_or_default());
        *table = Box::into_raw(Box::new(mfpt_table {
            names: memory::collect(names)?,
            contents: read.contents,
        }));
        Ok(None)
    })
}

fn choice<T: Copy>(option: &str, word: Option<&str>, choices: &[(&str, T)]) -> Result<Option<T>> {
    let Some(word) = word else { return Ok(None) };
    if let Some(&(_, value)) = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(word)) {
        return Ok(Some(value));
    }
    let words: Vec<_> = choices.iter().map(|choice| choice.0).collect();
    fail!(Argument, "the option '{option}' is '{word}'. It must be '{}'.", words.join("' or '"))
}

/// Frees a table, and with it the arrays and names that it lent. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_table_free(table: *mut mfpt_table) {
    if !table.is_null() {
        // SAFETY: it came from `Box::into_raw` in `mfpt_read`, and is freed once.
        drop(unsafe { Box::from_raw(table) });
    }
}

/// The number of states, n; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_table_states(table: *const mfpt_table) -> usize {
    // SAFETY: the header's rules on pointers.
    unsafe { Arrays::of(table) }.n
}

/// The entries: n by n in `MFPT_COL_MAJOR` if the table is dense, else its non-zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_table_values(table: *const mfpt_table) -> *const f64 {
    // SAFETY: the header's rules on pointers.
    unsafe { Arrays::of(table) }.values
}

/// NULL if the table is dense. Else the n + 1 starts of its compressed columns, as
/// `mfpt_chain_sparse_f64` takes them with `MFPT_COL_MAJOR`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_table_starts(table: *const mfpt_table) -> *const usize {
    // SAFETY: the header's rules on pointers.
    unsafe { Arrays::of(table) }.starts
}

/// NULL if the table is dense. Else the row of each non-zero, increasing within each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_table_indices(table: *const mfpt_table) -> *const usize {
    // SAFETY: the header's rules on pointers.
    unsafe { Arrays::of(table) }.indices
}

/// The name of a state (from 0), in UTF-8; NULL if the file has no names or no such state.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfpt_table_name(table: *const mfpt_table, state: usize) -> *const c_char {
    // SAFETY: the header's rules on pointers.
    unsafe { table.as_ref() }
        .and_then(|table| table.names.get(state))
        .map_or(null(), |name| name.as_ptr())
}

struct Arrays {
    n: usize,
    values: *const f64,
    starts: *const usize,
    indices: *const usize,
}

impl Arrays {
    unsafe fn of(table: *const mfpt_table) -> Self {
        let none = Self { n: 0, values: null(), starts: null(), indices: null() };
        // SAFETY: the header's rules on pointers.
        match unsafe { table.as_ref() }.map(|table| &table.contents) {
            None => none,
            Some(Contents::Dense(p)) => Self { n: p.nrows(), values: p.as_ptr(), ..none },
            Some(Contents::Sparse { starts, rows, values }) => Self {
                n: starts.len() - 1,
                values: values.as_ptr(),
                starts: starts.as_ptr(),
                indices: rows.as_ptr(),
            },
        }
    }
}
