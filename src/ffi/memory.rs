//! Whether a result would fit.

use super::status::{guard, mfpt_status};
use crate::error::fail;
use crate::questions::Question;
use std::ffi::c_int;

/// What a result is the answer to.
pub type mfpt_question = c_int;

/// None of the others.
pub const MFPT_QUESTION_OTHER: mfpt_question = 0;
/// Every passage time.
pub const MFPT_QUESTION_MATRIX: mfpt_question = 1;
/// Some columns of them.
pub const MFPT_QUESTION_COLUMNS: mfpt_question = 2;
/// The stationary distributions.
pub const MFPT_QUESTION_STATIONARY: mfpt_question = 3;
/// Some rows of the passage times.
pub const MFPT_QUESTION_ROWS: mfpt_question = 4;
/// A column for each of several sets.
pub const MFPT_QUESTION_SETS: mfpt_question = 5;
/// The time in each state.
pub const MFPT_QUESTION_VISITS: mfpt_question = 6;
/// A distribution, or its quantiles.
pub const MFPT_QUESTION_DISTRIBUTION: mfpt_question = 7;
/// The distribution over the states at some times.
pub const MFPT_QUESTION_TRANSIENT: mfpt_question = 8;

/// Whether a result of `rows` by `columns` entries, of `entry_size` bytes each, and a workspace
/// as large, would fit in memory. Ask before allocating a large one: a system may grant memory
/// that it does not have, and end the process when it is used.
#[unsafe(no_mangle)]
pub extern "C" fn mfpt_check_memory(rows: usize, columns: usize, entry_size: usize) -> mfpt_status {
    mfpt_check_result(MFPT_QUESTION_OTHER, rows, columns, entry_size)
}

/// Like `mfpt_check_memory`, with the advice that suits `question`. The question itself checks
/// its workspace.
#[unsafe(no_mangle)]
pub extern "C" fn mfpt_check_result(
    question: mfpt_question,
    rows: usize,
    columns: usize,
    entry_size: usize,
) -> mfpt_status {
    guard(|| {
        let question = match question {
            MFPT_QUESTION_OTHER => Question::Other,
            MFPT_QUESTION_MATRIX => Question::Matrix,
            MFPT_QUESTION_COLUMNS => Question::Columns,
            MFPT_QUESTION_STATIONARY => Question::Stationary,
            MFPT_QUESTION_ROWS => Question::Rows,
            MFPT_QUESTION_SETS => Question::Sets,
            MFPT_QUESTION_VISITS => Question::Visits,
            MFPT_QUESTION_DISTRIBUTION => Question::InTime,
            MFPT_QUESTION_TRANSIENT => Question::Transient,
            _ => fail!(
                Argument,
                "question is {question}. It must be one of the MFPT_QUESTION_ values."
            ),
        };
        question.require_memory(rows, columns, entry_size).map(|()| None)
    })
}
