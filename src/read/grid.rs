//! The cells of a text file or a worksheet, before anything is made of them.

use super::Decimal;
use crate::runtime::memory;
use crate::{Error, ErrorKind, Result};
use unicode_normalization::UnicodeNormalization;

/// Rows of trimmed cells, in one buffer.
#[derive(Default)]
pub struct Grid {
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<usize>,
    /// Each row's line in the file, and its first cell.
    rows: Vec<(usize, usize)>,
    /// The decimal mark that usually goes with this kind of file.
    pub usual_decimal: Option<Decimal>,
    /// Whether spaces split the cells, and so the words of a title too.
    pub split_at_spaces: bool,
    /// The columns of a worksheet that lie left of these.
    pub columns_skipped: usize,
}

impl Grid {
    pub fn start_row(&mut self, line: usize) -> Result<()> {
        memory::push(&mut self.rows, (line, self.ends.len()))
    }

    pub fn push_cell(&mut self, cell: &str) -> Result<()> {
        let cell = trimmed(cell);
        self.text.try_reserve(cell.len()).map_err(|_| memory::refused::<u16>(self.text.len()))?;
        if cell.is_ascii() {
            self.text.push_str(cell);
        } else {
            self.text.extend(cell.nfc()); // so that the two ways to write é are one name
        }
        memory::push(&mut self.ends, self.text.len())
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        self.rows.iter().enumerate().map(|(at, &(line, first))| {
            let end = self.rows.get(at + 1).map_or(self.ends.len(), |next| next.1);
            Row { grid: self, line, first, len: end - first }
        })
    }

    /// Whether any cell holds this character.
    pub fn contains(&self, character: char) -> bool {
        self.text.contains(character)
    }
}

/// Without padding, invisible marks, or quotes that padding hid from the CSV parser.
pub fn trimmed(cell: &str) -> &str {
    let padding =
        |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{1A}');
    let cell = cell.trim_matches(padding);
    let unquoted =
        ['"', '\''].into_iter().find_map(|quote| cell.strip_prefix(quote)?.strip_suffix(quote));
    unquoted.map_or(cell, |inside| inside.trim_matches(padding))
}

#[derive(Clone, Copy)]
pub struct Row<'g> {
    grid: &'g Grid,
    pub line: usize,
    first: usize,
    /// The number of cells, blank ones included.
    pub len: usize,
}

impl<'g> Row<'g> {
    /// Blank beyond the end of the row.
    pub fn cell(self, column: usize) -> &'g str {
        if column >= self.len {
            return "";
        }
        let (at, ends) = (self.first + column, &self.grid.ends);
        &self.grid.text[at.checked_sub(1).map_or(0, |before| ends[before])..ends[at]]
    }

    /// The cells that are not blank, with their columns.
    pub fn filled(self) -> impl DoubleEndedIterator<Item = (usize, &'g str)> + Clone {
        (0..self.len)
            .map(move |column| (column, self.cell(column)))
            .filter(|(_, cell)| !cell.is_empty())
    }

    pub fn is_blank(self) -> bool {
        self.filled().next().is_none()
    }

    /// One past the last cell that is not blank.
    pub fn extent(self) -> usize {
        self.filled().next_back().map_or(0, |(column, _)| column + 1)
    }

    pub fn is_comment(self) -> bool {
        self.filled()
            .next()
            .is_some_and(|(_, cell)| is_comment(cell, self.filled().nth(1).is_none()))
    }

    /// An error at a cell of this row.
    pub fn error(self, column: usize, cause: impl std::fmt::Display) -> Error {
        error_at(self.line, self.grid.columns_skipped + column, cause)
    }
}

/// Whether `text` opens with a comment marker. Unless it stands `alone` in its row, a space
/// must follow the marker, since "#1" may be a name.
pub fn is_comment(text: &str, alone: bool) -> bool {
    let rest = text.trim_start_matches(['#', '%']);
    let rest = text.strip_prefix("//").unwrap_or(rest);
    rest.len() < text.len() && (alone || rest.starts_with(char::is_whitespace))
}

/// Lines count from 1, and so do columns in the message.
pub fn error_at(line: usize, column: usize, cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Format, format!("line {line}, column {}: {cause}", column + 1))
}

/// A cell for a message, cut short if it is long.
pub fn quoted(cell: &str) -> String {
    let start: String =
        cell.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("'{start}{}'", if cell.chars().nth(40).is_some() { "..." } else { "" })
}
