//! An edge list, with a row of from, to and perhaps a weight for each transition, to a sparse
//! matrix.

use super::body::Body;
use super::edge_list::List;
use super::grid::{Grid, Row, quoted};
use super::labels::{Label, are_indices, whole_number};
use super::number::{self, is_missing};
use super::{ReadOptions, Table, compressed};
use crate::Result;
use crate::error::fail;
use crate::runtime::{Work, memory};
use std::collections::HashMap;

/// Whole numbers name the states in increasing order, and words in order of first appearance.
pub fn read(grid: &Grid, options: &ReadOptions<'_>, work: Work<'_>) -> Result<Table> {
    let Some(list) = List::find(grid, options.names)? else {
        fail!(Format, "there are no edges. An edge list has rows of from, to and weight.");
    };
    work.check()?;
    check_columns(&list)?;
    work.check()?;
    let (names, states) = number_states(&list, work)?;
    let is_edge =
        |row: &&Row<'_>| row.len > 1 && names.iter().any(|name| name == row.cell(list.from));
    if let Some(row) = list.titles.iter().find(is_edge) {
        let cause = "this edge has a different number of cells from the others. Give it from, to \
                     and a weight.";
        return Err(row.error(row.len, cause));
    }
    // A header such as "state,next" or "0,1,2" would be an edge between two states of its own.
    let could_be_header = list.others.is_empty() || are_indices(&Label::along(list.rows[0])?);
    let isolated = states.len() > 4 && !states[2..].iter().any(|state| states[..2].contains(state));
    if list.header.is_none() && options.names.is_none() && could_be_header && isolated {
        let cause =
            "this could be a header or an edge. Set the option 'Names' to 'header' or 'none'.";
        return Err(list.rows[0].error(list.from, cause));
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

/// A first column that the header leaves blank is an index, as pandas and R write one.
fn check_columns(list: &List<'_>) -> Result<()> {
    Body::check_ragged(&list.rows)?;
    let expected = |column: usize| {
        let is_index = column == 0 && list.header.is_some_and(|header| header.cell(0).is_empty());
        is_index || [list.from, list.to].contains(&column) || list.others.first() == Some(&column)
    };
    for &row in &list.rows {
        if let Some((column, _)) = row.filled().find(|&(column, _)| !expected(column)) {
            let cause = "an edge list has only from, to and a weight. Remove this column, or for a \
                         table use the option 'Format'.";
            return Err(row.error(column, cause));
        }
    }
    Ok(())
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
    work.check()?;
    if numbered {
        let ends = memory::collect(list.ends().filter_map(|end| whole_number(end.text)))?;
        let mut numbers = memory::collect(ends.iter().copied())?;
        work.check()?;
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
