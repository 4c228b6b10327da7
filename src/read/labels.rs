//! Names along the edges of a table: telling them from data, and matching the two edges.

use super::grid::{Row, quoted};
use crate::Result;
use crate::runtime::memory;
use std::collections::HashMap;

/// A name, and where it stands.
#[derive(Clone, Copy)]
pub struct Label<'g> {
    pub row: Row<'g>,
    pub column: usize,
    pub text: &'g str,
}

impl<'g> Label<'g> {
    pub fn at(row: Row<'g>, column: usize) -> Self {
        Self { row, column, text: row.cell(column) }
    }

    /// The cells of `row` that are not blank.
    pub fn along(row: Row<'g>) -> Result<Vec<Self>> {
        memory::collect(row.filled().map(|(column, text)| Self { row, column, text }))
    }

    /// The cells of `rows` in one column.
    pub fn down(rows: &[Row<'g>], column: usize) -> Result<Vec<Self>> {
        memory::collect(rows.iter().map(|&row| Self::at(row, column)))
    }

    /// A whole number is the same name however it is written.
    pub fn key(&self) -> Key<'g> {
        whole_number(self.text).map_or(Key::Text(self.text), Key::Number)
    }
}

#[derive(PartialEq, Eq, Hash)]
pub enum Key<'g> {
    Number(u64),
    Text(&'g str),
}

/// The value of a cell such as 7, 7.0 or 7.000e+00. A code such as 007 is a name of its own.
pub fn whole_number(cell: &str) -> Option<u64> {
    if matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..]) {
        return None;
    }
    // "1E5" may well be a name, but programs write a point or a sign too.
    let as_float = || cell.parse::<f64>().ok().filter(|_| cell.contains(['.', '+']));
    let is_whole = |x: &f64| x.fract() == 0.0 && (0.0..1e15).contains(x);
    cell.parse().ok().or_else(|| as_float().filter(is_whole).map(|x| x as u64))
}

/// Whether these count upward in equal steps, as 0, 1, 2 or 10, 20, 30 do.
pub fn are_indices(labels: &[Label<'_>]) -> bool {
    counts_up(labels.iter().map(|label| whole_number(label.text)), labels.len() > 2)
}

/// The numbers that the names end in, if they all do.
fn suffixes(labels: &[Label<'_>]) -> impl Iterator<Item = Option<u64>> + Clone {
    labels.iter().map(|label| {
        let stem = label.text.trim_end_matches(|c: char| c.is_ascii_digit());
        whole_number(label.text).or_else(|| label.text[stem.len()..].parse().ok())
    })
}

/// Whether `edge` only counts, as 0, 1, 2 or V1, V2, V3 do, and `other` does not count otherwise.
fn only_counts(edge: &[Label<'_>], other: &[Label<'_>]) -> bool {
    let unnumbered = suffixes(other).any(|suffix| suffix.is_none());
    counts_up(suffixes(edge), false)
        && (unnumbered || !are_indices(other) && suffixes(other).is_sorted())
}

fn counts_up(mut numbers: impl Iterator<Item = Option<u64>>, any_step: bool) -> bool {
    let Some(Some(mut last)) = numbers.next() else { return false };
    let mut step = (!any_step).then_some(1);
    numbers.all(|number| {
        let rise =
            number.and_then(|number| number.checked_sub(std::mem::replace(&mut last, number)));
        rise.is_some_and(|rise| rise > 0 && rise == *step.get_or_insert(rise))
    })
}

/// The place of each name.
fn places<'g>(labels: &[Label<'g>]) -> Result<HashMap<Key<'g>, usize>> {
    let mut places = HashMap::new();
    places.try_reserve(labels.len()).map_err(|_| memory::refused::<(&str, usize)>(labels.len()))?;
    for (place, label) in labels.iter().enumerate() {
        if label.text.is_empty() {
            return Err(label
                .row
                .error(label.column, "this state has no name, and others have. Name it."));
        }
        if places.insert(label.key(), place).is_some() {
            let cause = format!(
                "the name {} is repeated. Keep one table in the file, with a name for each state.",
                quoted(label.text)
            );
            return Err(label.row.error(label.column, cause));
        }
    }
    Ok(places)
}

/// Whether the two edges hold the same distinct names, in any order.
pub fn are_same(header: &[Label<'_>], side: &[Label<'_>]) -> bool {
    let (Ok(columns), Ok(rows)) = (places(header), places(side)) else { return false };
    columns.len() == rows.len() && rows.keys().all(|name| columns.contains_key(name))
}

/// The names of `n` states, in the order of the rows, and the place in the header of each.
/// Either edge may be empty.
pub fn matched(
    n: usize,
    header: &[Label<'_>],
    side: &[Label<'_>],
) -> Result<(Vec<String>, Vec<usize>)> {
    let (columns, rows) = (places(header)?, places(side)?);
    let names =
        |labels: &[Label<'_>]| memory::collect(labels.iter().map(|label| label.text.to_owned()));
    let in_order = memory::collect(0..n)?;
    if header.is_empty() || side.is_empty() {
        return Ok((names(if side.is_empty() { header } else { side })?, in_order));
    }
    let Some(stranger) = side.iter().find(|label| !columns.contains_key(&label.key())) else {
        return Ok((
            names(side)?,
            memory::collect(side.iter().map(|label| columns[&label.key()]))?,
        ));
    };
    // An edge that only counts says nothing about the order, so the other one gives the names.
    let disjoint = !header.iter().any(|label| rows.contains_key(&label.key()));
    if disjoint && are_indices(side) && only_counts(side, header) {
        return Ok((names(header)?, in_order));
    }
    if disjoint && only_counts(header, side) {
        return Ok((names(side)?, in_order));
    }
    let (name, rule) =
        (quoted(stranger.text), "Rows and columns are matched by name, letter case included.");
    Err(stranger
        .row
        .error(stranger.column, format!("the row {name} has no column of that name. {rule}")))
}
