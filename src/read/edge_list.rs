//! Finding the header and the columns of an edge list, and telling one from a table.

use super::body::median;
use super::grid::{Grid, Row};
use super::labels::{Label, are_indices, whole_number};
use super::number::{is_number, is_text};
use super::{Format, Names};
use crate::Result;
use crate::runtime::memory;
use std::collections::HashSet;

const FROM: [&str; 4] = ["from", "source", "src", "origin"];
const TO: [&str; 5] = ["to", "target", "dst", "dest", "destination"];
const WEIGHT: [&str; 11] =
    ["weight", "w", "p", "prob", "probability", "rate", "count", "n", "value", "freq", "frequency"];

/// The rows that are examined to tell an edge list from a table, and the cells of each.
const SAMPLE_ROWS: usize = 100;
const SAMPLE_CELLS: usize = 9;

/// The one column of `row` that is called by one of `words`.
fn column_called(row: Row<'_>, words: &[&str]) -> Option<usize> {
    let is_called =
        |cell: &str| words.iter().any(|word| word.eq_ignore_ascii_case(first_word(cell)));
    let mut matches = row.filled().take(SAMPLE_CELLS).filter(|(_, cell)| is_called(cell));
    matches.next().filter(|_| matches.next().is_none()).map(|(column, _)| column)
}

/// "from" of from_id, from.state or fromState.
fn first_word(cell: &str) -> &str {
    let cell = cell.trim_start_matches('#');
    let bytes = cell.as_bytes();
    let ends_word = |&at: &usize| {
        !bytes[at].is_ascii_alphabetic()
            || at > 0 && bytes[at - 1].is_ascii_lowercase() && bytes[at].is_ascii_uppercase()
    };
    &cell[..(0..bytes.len()).find(ends_word).unwrap_or(bytes.len())]
}

/// The rows of an edge list, and what their columns hold.
pub struct List<'g> {
    pub titles: Vec<Row<'g>>,
    pub header: Option<Row<'g>>,
    pub rows: Vec<Row<'g>>,
    pub from: usize,
    pub to: usize,
    /// The columns besides those: the weight, if there is one.
    pub others: Vec<usize>,
    /// Whether the header says which columns are from and to.
    has_keywords: bool,
}

impl<'g> List<'g> {
    pub fn find(grid: &'g Grid, names: Option<Names>) -> Result<Option<Self>> {
        let mut rows =
            memory::collect(grid.rows().filter(|row| !row.is_blank() && !row.is_comment()))?;
        let extents = rows.iter().rev().take(SAMPLE_ROWS).map(|row| row.extent());
        let extent = median(extents)?.unwrap_or(0);
        let fits = |row: &Row<'_>| row.extent() == extent && row.filled().nth(1).is_some();
        let Some(first) = rows.iter().position(fits) else { return Ok(None) };

        let named = (0..rows.len().min(first + 3))
            .filter(|_| names != Some(Names::None))
            .find_map(|at| Some((at, keywords(rows[at], &rows[at + 1..], extent)?)));
        let top = named.map_or(first, |(at, _)| at);
        let mut others = memory::collect(rows[top].filled().map(|(column, _)| column))?;
        let (from, to) = named.map_or((others[0], others[1]), |(_, columns)| columns);
        others.retain(|&column| column != from && column != to);

        let worded_weight = others.first().is_some_and(|&weight| is_text(rows[top].cell(weight)));
        let has_header =
            names.map_or(named.is_some() || worded_weight, |names| names != Names::None);
        let titles = memory::collect(rows.drain(..top))?;
        let header = has_header.then(|| rows.remove(0));
        let list = Self { titles, header, rows, from, to, others, has_keywords: named.is_some() };
        Ok(Some(list).filter(|list| !list.rows.is_empty()))
    }

    pub fn ends(&self) -> impl Iterator<Item = Label<'g>> + Clone {
        self.rows.iter().flat_map(|&row| [self.from, self.to].map(|column| Label::at(row, column)))
    }

    fn doubt(&self, other_reading: &str) -> Result<Format> {
        let cure = "Choose with the option 'Format'.";
        let cause = format!("this could be an edge list or {other_reading}. {cure}");
        Err(self.header.unwrap_or(self.rows[0]).error(self.from, cause))
    }

    /// Two columns of words are edges if they have weights, or some word recurs.
    fn format_of_words(&self) -> Format {
        let sample = self.ends().take(2 * SAMPLE_ROWS).map(|end| end.text);
        let some_name_recurs = HashSet::<_>::from_iter(sample.clone()).len() < sample.count();
        let weighted = self.others.iter().any(|&weight| is_number(self.rows[0].cell(weight)));
        if some_name_recurs || weighted { Format::Edges } else { Format::Table }
    }

    /// Two columns of whole numbers and a weight could also be a table, or a broken one.
    fn format_of_numbers(&self) -> Result<Format> {
        let (count, weight) = (self.rows.len(), self.others[0]);
        let rows = &self.rows[..count.min(SAMPLE_ROWS)];
        let column = |column: usize| rows.iter().map(move |row| whole_number(row.cell(column)));
        let largest = || self.ends().filter_map(|end| whole_number(end.text)).max();
        let top = [self.from, self.to, weight].map(|column| whole_number(rows[0].cell(column)));
        if count > 3 && top[2] == Some(count as u64 - 1) && top[..2] == [largest(); 2] {
            return self.doubt("Matrix Market without its banner");
        }
        // Edges are distinct, weigh something, and mostly join states that are left and entered.
        let [left, entered] = [self.from, self.to].map(|at| HashSet::<_>::from_iter(column(at)));
        let joined = 5 * left.intersection(&entered).count() >= 3 * left.union(&entered).count();
        let pairs = HashSet::<_>::from_iter(column(self.from).zip(column(self.to)));
        let like_edges =
            joined && pairs.len() == rows.len() && !column(weight).any(|w| w == Some(0));
        let fractions = column(weight).any(|w| w.is_none()) && !left.is_disjoint(&entered);
        let numbered = self.header.is_none() && are_indices(&Label::along(rows[0])?);
        match count {
            2 if like_edges => self.doubt("a table with numbered rows"),
            4 if numbered && like_edges => self.doubt("a table with a header of numbers"),
            4 if numbered => Ok(Format::Table),
            4.. if like_edges || fractions || count > SAMPLE_ROWS => Ok(Format::Edges),
            _ => Ok(Format::Table),
        }
    }
}

/// The columns of from and to, if `row` is a header that names them. Unlike an edge or a title,
/// it is all words, is as wide as the rows `below`, and names no state in them.
fn keywords(row: Row<'_>, below: &[Row<'_>], extent: usize) -> Option<(usize, usize)> {
    let columns = (column_called(row, &FROM)?, column_called(row, &TO)?);
    let cells = || row.filled().take(SAMPLE_CELLS).map(|(_, cell)| cell);
    let shares_a_name =
        |other: &Row<'_>| (0..3).any(|column| cells().any(|cell| cell == other.cell(column)));
    let fits = (extent..=extent + 1).contains(&row.extent()) && cells().all(is_text);
    (fits && !below.iter().take(SAMPLE_ROWS).any(shares_a_name)).then_some(columns)
}

/// The cells are an edge list by the words of their header, by two columns of names, or by
/// more rows of two whole numbers and a weight than a table has.
pub fn recognise(grid: &Grid, names: Option<Names>) -> Result<Format> {
    let Some(list) = List::find(grid, names)? else { return Ok(Format::Table) };
    let weight_is_named =
        list.header.is_some_and(|row| column_called(row, &WEIGHT) == Some(row.extent() - 1));
    let is_square =
        list.rows.len() == list.others.len() + 2 && !list.ends().any(|end| is_text(end.text));
    let sample = &list.rows[..list.rows.len().min(SAMPLE_ROWS)];
    let words = sample.iter().filter(|row| is_text(row.cell(list.to))).count();
    let numbers = || {
        list.others.len() == 1
            && list.ends().take(2 * SAMPLE_ROWS).all(|end| whole_number(end.text).is_some())
    };
    match (list.has_keywords, weight_is_named) {
        (true, false) if is_square => list.doubt("a table with a header"),
        (true, _) => Ok(Format::Edges),
        _ if list.others.len() > 1 || matches!(names, Some(Names::Column | Names::Both)) => {
            Ok(Format::Table)
        }
        _ if 2 * words > sample.len() => Ok(list.format_of_words()),
        _ if !numbers() => Ok(Format::Table),
        (_, true) if is_square && names.is_none() => list.doubt("a table with a header"),
        (_, true) if !is_square => Ok(Format::Edges),
        _ if names.is_none() => list.format_of_numbers(),
        _ => Ok(Format::Table),
    }
}
