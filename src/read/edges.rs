//! Edge lists: a row of from, to and perhaps a weight for each transition.

use super::body::{Body, median};
use super::grid::{Grid, Row, quoted};
use super::labels::{Label, are_indices, whole_number};
use super::number::{self, is_missing, is_number, is_text};
use super::{ReadOptions, Table, compressed};
use crate::Result;
use crate::error::fail;
use crate::runtime::{Work, memory};
use std::collections::HashMap;

const FROM: [&str; 6] = ["from", "source", "src", "origin", "start", "i"];
const TO: [&str; 8] = ["to", "target", "dst", "dest", "destination", "end", "sink", "j"];

/// The rows of an edge list, and what their columns hold.
struct List<'g> {
    rows: Vec<Row<'g>>,
    titles: Vec<Row<'g>>,
    from: usize,
    to: usize,
    /// The other columns: the weight, if there is one.
    others: Vec<usize>,
    has_keywords: bool,
}

impl<'g> List<'g> {
    fn find(grid: &'g Grid) -> Result<Option<Self>> {
        let mut rows =
            memory::collect(grid.rows().filter(|row| !row.is_blank() && !row.is_comment()))?;
        let width = median(rows.iter().rev().take(101).map(|row| row.filled().take(9).count()))?
            .unwrap_or(0);
        let Some(first) =
            rows.iter().position(|row| row.filled().take(9).count() == width && width >= 2)
        else {
            return Ok(None);
        };
        let keyword = |row: Row<'_>, words: &[&str]| {
            let is_keyword = |cell: &str| {
                let stem = cell.trim_start_matches('#').split(['_', ' ']).next().unwrap_or(cell);
                words.iter().any(|word| word.eq_ignore_ascii_case(stem))
            };
            let mut matches = row.filled().take(9).filter(|(_, cell)| is_keyword(cell));
            matches.next().filter(|_| matches.next().is_none()).map(|(column, _)| column)
        };
        let keywords =
            |at: usize| Some((at, keyword(*rows.get(at)?, &FROM)?, keyword(rows[at], &TO)?));
        let named = (0..first + 3).find_map(keywords);
        let top = named.map_or(first, |named| named.0);
        let mut others = memory::collect(rows[top].filled().map(|(column, _)| column))?;
        let (from, to) = named.map_or((others[0], others[1]), |named| (named.1, named.2));
        others.retain(|&column| column != from && column != to);

        let has_header = named.is_some()
            || others.first().is_some_and(|&weight| is_text(rows[top].cell(weight)));
        let titles = memory::collect(rows.drain(..top + usize::from(has_header)).take(top))?;
        Ok(Some(Self { rows, titles, from, to, others, has_keywords: named.is_some() }))
    }

    fn ends(&self) -> impl Iterator<Item = Label<'g>> + Clone {
        self.rows.iter().flat_map(|&row| [self.from, self.to].map(|column| Label::at(row, column)))
    }
}

/// Whether the cells are an edge list and cannot be a table: by the words of their header, by
/// two columns of names, or by more rows of two whole numbers and a weight than a table has.
pub fn is_recognised(grid: &Grid) -> Result<bool> {
    let Some(list) = List::find(grid)?.filter(|list| !list.rows.is_empty()) else {
        return Ok(false);
    };
    // A table may have states called "start" and "end", but it does not have them under those.
    let numbers_under_keywords =
        list.ends().any(|end| is_number(end.text) && whole_number(end.text).is_none());
    if list.has_keywords || list.others.len() > 1 {
        let named_rows =
            list.rows.iter().any(|row| row.cell(0).eq_ignore_ascii_case("start") && list.from > 0);
        return Ok(list.has_keywords && !numbers_under_keywords && !named_rows);
    }
    if list.rows.iter().filter(|row| is_text(row.cell(list.to))).count() > list.rows.len() / 2 {
        return Ok(true);
    }
    if list.others.is_empty() || !list.ends().all(|end| whole_number(end.text).is_some()) {
        return Ok(false);
    }
    let top = list.rows[0];
    let sizes = [list.from, list.to, list.others[0]].map(|column| whole_number(top.cell(column)));
    let largest = list.ends().filter_map(|end| whole_number(end.text)).max();
    if sizes == [largest, largest, Some(list.rows.len() as u64 - 1)] && list.rows.len() > 3 {
        let cause = "this line could give the sizes, or be an edge. Add the Matrix Market \
             banner, or use the option 'Format'.";
        return Err(top.error(list.from, cause));
    }
    let first_row: Vec<_> = top.filled().map(|(column, _)| Label::at(top, column)).collect();
    let some_end_starts = list
        .rows
        .iter()
        .take(100)
        .any(|a| list.rows.iter().any(|b| b.cell(list.from) == a.cell(list.to)));
    let swapped = |a: Row<'_>, b: Row<'_>| {
        a.cell(list.to) == b.cell(list.from) && a.cell(list.from) == b.cell(list.to)
    };
    match list.rows[..] {
        [a, b] if swapped(a, b) => Err(a.error(
            list.from,
            "this could be a table with numbered \
             rows or an edge list. Choose with the option 'Format'.",
        )),
        [_] | [_, _] | [_, _, _] => Ok(false),
        [_, _, _, _] if are_indices(&first_row) => Ok(false),
        _ => Ok(some_end_starts || list.rows.len() > 100),
    }
}

/// Whole numbers name the states in increasing order, and words in order of first appearance.
pub fn read(grid: &Grid, options: &ReadOptions<'_>, work: Work<'_>) -> Result<Table> {
    let Some(list) = List::find(grid)?.filter(|list| !list.rows.is_empty()) else {
        fail!(
            Format,
            "there are no edges. An edge list has a row of from, to and weight for each transition."
        );
    };
    Body::check_ragged(&list.rows)?;
    let expected = |column: usize| {
        [list.from, list.to].contains(&column) || list.others.first() == Some(&column)
    };
    for &row in &list.rows {
        if let Some((column, _)) = row.filled().find(|&(column, _)| !expected(column)) {
            return Err(row.error(
                column,
                "an edge list has only from, to and a weight. Remove this column.",
            ));
        }
    }
    let (names, states) = number_states(&list, work)?;
    if let Some(row) = list
        .titles
        .iter()
        .find(|row| row.len > 1 && names.iter().any(|name| name == row.cell(list.from)))
    {
        return Err(row.error(
            row.len,
            "this edge has a different number of cells from the \
             others. Give it from, to and a weight.",
        ));
    }
    let decimal = options
        .decimal
        .map_or_else(|| number::decimal_mark(grid, &list.rows, &list.others, work), Ok)?;
    let mut entries = memory::with_capacity(list.rows.len())?;
    for (step, (&row, ends)) in list.rows.iter().zip(states.chunks_exact(2)).enumerate() {
        work.check_at(step)?;
        let weight =
            list.others.first().map_or(Ok(1.0), |&column| number::value(row, column, decimal))?;
        entries.push((ends[0], ends[1], weight));
    }
    Ok(Table { contents: compressed(names.len(), &entries, work)?, names })
}

/// The names of the states, and the state at each end of each edge.
fn number_states(list: &List<'_>, work: Work<'_>) -> Result<(Vec<String>, Vec<usize>)> {
    let numbered = list.ends().all(|end| whole_number(end.text).is_some() || is_missing(end.text));
    if let Some(end) =
        list.ends().find(|end| end.text.is_empty() || numbered && is_missing(end.text))
    {
        return Err(end.row.error(
            end.column,
            format!("{} names no state. Give each edge both its ends.", quoted(end.text)),
        ));
    }
    if numbered {
        let ends = memory::collect(list.ends().filter_map(|end| whole_number(end.text)))?;
        let mut numbers = memory::collect(ends.iter().copied())?;
        numbers.sort_unstable();
        numbers.dedup();
        work.check()?;
        let states = ends.iter().map(|end| numbers.partition_point(|number| number < end));
        return Ok((
            memory::collect(numbers.iter().map(u64::to_string))?,
            memory::collect(states)?,
        ));
    }
    let (mut known, mut names, mut states) = (HashMap::new(), Vec::new(), Vec::new());
    for (step, end) in list.ends().enumerate() {
        work.check_at(step)?;
        known.try_reserve(1).map_err(|_| memory::refused::<(&str, usize)>(2 * names.len()))?;
        let state = *known.entry(end.text).or_insert(names.len());
        if state == names.len() {
            memory::push(&mut names, end.text.to_owned())?;
        }
        memory::push(&mut states, state)?;
    }
    Ok((names, states))
}
