//! A table of cells to a dense matrix: which edges hold names, and which cells the entries.

use super::body::Body;
use super::grid::{Grid, Row};
use super::labels::{self, Label, are_indices, are_same, whole_number};
use super::number::{self, is_number, is_text};
use super::{Contents, Names, ReadOptions, Table};
use crate::Result;
use crate::kernels::Matrix;
use crate::runtime::{Work, memory};

const SAY_WHERE: &str = "Say where the names are with the option 'Names'.";

pub fn read(grid: &Grid, options: &ReadOptions<'_>, work: Work<'_>) -> Result<Table> {
    let Layout { rows, columns, header, side } =
        Layout::find(Body::find(grid, work)?, options.names)?;
    let n = rows.len();
    let (names, order) = labels::matched(n, &header, &side)?;
    let decimal =
        options.decimal.map_or_else(|| number::decimal_mark(grid, &rows, &columns, work), Ok)?;
    let mut p = Matrix::zeros(n, n)?;
    for (i, &row) in rows.iter().enumerate() {
        work.check()?;
        for (j, &place) in order.iter().enumerate() {
            p[(i, j)] = number::value(row, columns[place], decimal)?;
        }
    }
    if has_totals(&p, &names) {
        let cause = "the last row and column are totals, not a state. Remove them.";
        return Err(rows[n - 1].error(columns[order[n - 1]], cause));
    }
    Ok(Table { contents: Contents::Dense(p.into_nalgebra()), names })
}

/// A cross-tabulation with both its margins is square too.
fn has_totals(p: &Matrix<f64>, names: &[String]) -> bool {
    let words = ["total", "totals", "grand total", "sum", "all"];
    let last = p.rows() - 1;
    let is_sum = |i: usize| {
        ((0..last).map(|j| p[(i, j)]).sum::<f64>() - p[(i, last)]).abs() <= 0.02 * p[(i, last)]
    };
    names.last().is_some_and(|name| words.iter().any(|word| word.eq_ignore_ascii_case(name)))
        && (0..=last).all(is_sum)
}

/// The rows and columns of the entries, equal in number, and their names if they have any.
struct Layout<'g> {
    rows: Vec<Row<'g>>,
    columns: Vec<usize>,
    header: Vec<Label<'g>>,
    side: Vec<Label<'g>>,
}

impl<'g> Layout<'g> {
    fn find(mut body: Body<'g>, given: Option<Names>) -> Result<Self> {
        let mut columns = used_columns(&body.rows)?;
        let left = columns[0];
        let wanted = |edge| given.map(|names| names == edge || names == Names::Both);
        let (header_given, side_given) = (wanted(Names::Header), wanted(Names::Column));
        let worded_side =
            2 * body.rows.iter().filter(|row| is_text(row.cell(left))).count() >= body.rows.len();

        // A heading is the header if it has about a cell for each state. Else it is a title.
        let heading = body
            .heading
            .filter(|&row| header_given != Some(false) && fits_as_header(row, &body, &columns));
        let numbered = heading.is_none()
            && body.rows.len() > 1
            && header_given
                .map_or_else(|| first_row_is_header(&body.rows, &columns, worded_side), Ok)?;
        let header_row = if numbered { Some(body.rows.remove(0)) } else { heading };
        Body::check_ragged(&body.rows)?;
        if numbered {
            columns = used_columns(&body.rows)?;
        }
        let left = columns[0];
        let first_column = side_labels(&body.rows, left)?;
        let mut header = memory::collect(
            header_row.iter().flat_map(|&row| row.filled().map(move |(j, _)| Label::at(row, j))),
        )?;
        let has_side = side_given.unwrap_or_else(|| {
            worded_side || first_column_is_numbered(&first_column, &header, &columns)
        });
        if has_side {
            columns.remove(0);
        }

        let words = body.words_above.len() + body.words_below.len();
        if let Some(header_row) = header_row {
            columns =
                columns_under(&mut header, has_side.then_some(left), &columns, &body.rows, words)?;
            body.words_above.retain(|row| row.line > header_row.line);
        }
        let mut layout =
            Self { rows: std::mem::take(&mut body.rows), columns, header, side: Vec::new() };
        if has_side {
            layout.admit_named_blank_rows(&body, left)?;
        }
        layout.admit_blank_lines(&body, has_side.then_some(left))?;
        layout.check_square()?;
        if has_side {
            layout.side = side_labels(&layout.rows, left)?;
            layout.take_header_from_comment(body.comment)?;
        }
        Ok(layout)
    }

    /// A name with no numbers, next to the table, is a state if the table is short of rows.
    fn admit_named_blank_rows(&mut self, body: &Body<'g>, left: usize) -> Result<()> {
        let in_header =
            |row: &Row<'g>| self.header.iter().any(|label| label.text == row.cell(left));
        let is_state = |row: &&Row<'g>| {
            !row.cell(left).is_empty() && (self.header.is_empty() || in_header(row))
        };
        let candidates = memory::collect(
            body.words_below.iter().chain(&body.words_above).filter(is_state).copied(),
        )?;
        let last = self.columns.last().copied().unwrap_or(left);
        let states = if self.header.is_empty() { last - left } else { self.columns.len() };
        if [self.columns.len(), states].contains(&(self.rows.len() + candidates.len())) {
            candidates.into_iter().try_for_each(|row| memory::push(&mut self.rows, row))?;
            self.rows.sort_unstable_by_key(|row| row.line);
        }
        Ok(())
    }

    /// Wholly blank rows and columns are spacing, unless the table is square only with them.
    fn admit_blank_lines(&mut self, body: &Body<'g>, side: Option<usize>) -> Result<()> {
        let (top, bottom) = (self.rows[0], self.rows[self.rows.len() - 1]);
        let start = side.map_or(0, |left| left + 1);
        let (first, last) = (
            self.columns.first().copied().unwrap_or(start),
            self.columns.last().copied().unwrap_or(start),
        );
        let below_header =
            |row: &&Row<'g>| self.header.first().is_none_or(|label| label.row.line < row.line);
        let blanks =
            body.blank_rows.iter().filter(|_| side.is_none()).filter(below_header).copied();
        let inner = blanks.clone().filter(|row| (top.line..bottom.line).contains(&row.line));
        let (rows, cols) = (self.rows.len(), self.columns.len());

        if let Some(blank) = inner.clone().next().filter(|_| self.header.is_empty() && rows == cols)
        {
            let place = self.rows.partition_point(|row| row.line < blank.line);
            if self.columns[place] > self.columns[place - 1] + 1 {
                let cause = "this blank row and column could be spacing, or a state with no \
                     transitions. Remove them, or write a 0.";
                return Err(blank.error(self.columns[place - 1] + 1, cause));
            }
        }
        if rows > cols && self.header.is_empty() {
            let width = self.rows.iter().map(|row| row.len).min().unwrap_or(0);
            if let Some(span) =
                [first..last + 1, start..width].into_iter().find(|span| span.len() == rows)
            {
                self.columns = memory::collect(span)?;
            }
        } else if rows + inner.clone().count() == cols
            || rows < cols && rows + blanks.clone().count() == cols
        {
            let needed = if rows + inner.clone().count() == cols {
                memory::collect(inner)?
            } else {
                memory::collect(blanks)?
            };
            needed.into_iter().try_for_each(|row| memory::push(&mut self.rows, row))?;
            self.rows.sort_unstable_by_key(|row| row.line);
        }
        Ok(())
    }

    fn check_square(&self) -> Result<()> {
        let (rows, cols) = (self.rows.len(), self.columns.len());
        if rows == cols {
            return Ok(());
        }
        let (row, column) =
            (self.rows[cols.min(rows - 1)], self.columns.get(rows).copied().unwrap_or(0));
        let repeated = self.rows[1..].iter().find(|row| {
            let name = row.filled().next().map(|(_, cell)| cell).filter(|cell| is_text(cell));
            name.is_some()
                && [
                    self.rows[0].filled().next().map(|(_, cell)| cell),
                    self.header.first().map(|label| label.text),
                ]
                .contains(&name)
        });
        let cure = match repeated {
            Some(again) if rows > cols => format!(
                "Line {} seems to start another table: keep \
                 one in the file.",
                again.line
            ),
            _ => "Give each state one row and one column, and remove any totals. If \
                 numbers stand for names, use the option 'Names'; for an edge list, 'Format'."
                .to_owned(),
        };
        Err(row.error(
            column,
            format!(
                "the table is not square: it has {rows} rows and {cols} columns of numbers. {cure}"
            ),
        ))
    }

    /// A comment that lists the rows' names, as NumPy writes a header, gives the columns' order.
    fn take_header_from_comment(&mut self, comment: Option<Row<'g>>) -> Result<()> {
        if let Some(row) = comment.filter(|_| self.header.is_empty()) {
            let words = row.filled().flat_map(|(column, cell)| {
                cell.split_whitespace().map(move |text| Label { row, column, text })
            });
            let words = memory::collect(words)?;
            let last = &words[words.len().saturating_sub(self.side.len())..];
            if are_same(last, &self.side) {
                self.header = memory::collect(last.iter().copied())?;
            }
        }
        Ok(())
    }
}

/// The columns in which some row has something.
fn used_columns(rows: &[Row<'_>]) -> Result<Vec<usize>> {
    let mut unused = memory::collect(0..rows.iter().map(|row| row.extent()).max().unwrap_or(0))?;
    let mut used = memory::with_capacity(unused.len())?;
    for row in rows {
        let reach = unused.partition_point(|&column| column < row.len);
        used.extend(unused.extract_if(..reach, |column| !row.cell(*column).is_empty()));
    }
    used.sort_unstable();
    Ok(used)
}

fn side_labels<'g>(rows: &[Row<'g>], left: usize) -> Result<Vec<Label<'g>>> {
    memory::collect(rows.iter().map(|&row| Label::at(row, left)))
}

fn fits_as_header(heading: Row<'_>, body: &Body<'_>, columns: &[usize]) -> bool {
    let cells = heading.filled().count();
    let first_name = body.rows[0].cell(columns[0]);
    let most_rows = body.rows.len() + body.words_above.len() + body.words_below.len();
    cells == columns.len()
        || (body.rows.len()..=most_rows + 1).contains(&cells) && heading.len + 1 >= body.rows[0].len
        || is_text(first_name) && heading.filled().any(|(_, cell)| cell == first_name)
}

/// Whether a first row that is mostly numbers holds names.
fn first_row_is_header(rows: &[Row<'_>], columns: &[usize], worded_side: bool) -> Result<bool> {
    let (top, rest, left) = (rows[0], &rows[1..], columns[0]);
    let cells = memory::collect(top.filled().map(|(column, _)| Label::at(top, column)))?;
    let (corner, side) = (top.cell(left), side_labels(rest, left)?);
    let names = &cells[cells.len().saturating_sub(rest.len())..];
    if names.len() != rest.len() || cells.len() > rest.len() + 1 {
        return Ok(false);
    }
    let same = are_same(names, &side);
    if cells.len() > rest.len() {
        // With a word in the corner, and names down the side.
        let square_anyway = worded_side && columns.len() == rows.len() + 1;
        return Ok(is_text(corner) && !square_anyway && (same || are_indices(names)));
    }
    if !corner.is_empty() || worded_side {
        // One row too many for a square, or one cell short as R writes it.
        let short = top.len + 1 == rest[0].len && columns.len() == rows.len();
        let fits = columns.len() <= rest.len() + usize::from(worded_side) || short;
        let named = names.iter().any(|label| is_text(label.text)) && !is_text(corner);
        return Ok(fits
            && (are_indices(names)
                || (worded_side || short) && same
                || named
                || outsize(names, rest)));
    }
    // A blank corner is either that of a table with names on both edges, or a zero.
    let whole = names.iter().all(|label| whole_number(label.text).is_some());
    let explicit =
        names.iter().any(|label| whole_number(label.text) == Some(0) || is_text(label.text));
    let blank_diagonal = rows.iter().zip(columns).all(|(row, &column)| row.cell(column).is_empty());
    let no_other_blank = rest.iter().all(|row| row.filled().count() == columns.len());
    match (same, names.len()) {
        (true, _) if explicit => Ok(true),
        (_, 1) => Ok(false),
        (true, _) if !blank_diagonal && (whole || no_other_blank) => Ok(true),
        _ if same && whole || are_indices(names) && (no_other_blank || are_indices(&side)) => {
            Err(top.error(
                left,
                format!("the first row and column could be names or entries. {SAY_WHERE}"),
            ))
        }
        _ => Ok(false),
    }
}

/// Whether these are whole numbers, some above 1, over rows of fractions.
fn outsize(names: &[Label<'_>], rows: &[Row<'_>]) -> bool {
    let numbers = || names.iter().map(|label| whole_number(label.text));
    let below_two = |cell: &str| {
        !is_number(cell) || cell.starts_with(['0', '.']) || whole_number(cell) == Some(1)
    };
    let cells = || rows.iter().flat_map(|row| row.filled()).map(|(_, cell)| cell);
    numbers().all(|number| number.is_some())
        && numbers().any(|number| number > Some(1))
        && cells().all(below_two)
        && cells().any(|cell| is_number(cell) && whole_number(cell).is_none())
}

/// Whether a first column of numbers holds names.
fn first_column_is_numbered(side: &[Label<'_>], header: &[Label<'_>], columns: &[usize]) -> bool {
    let Some(first) = header.first() else {
        return columns.len() == side.len() + 1 && side.len() > 1 && are_indices(side);
    };
    let names = &header[header.len().saturating_sub(side.len())..];
    let blank_corner = first.column > columns[0];
    let short =
        header.len() == side.len() && columns.last() > header.last().map(|label| &label.column);
    let cornered = header.len() == side.len() + 1;
    blank_corner
        || (short || cornered)
            && (are_same(names, side) || are_indices(side) && (short || side.len() > 2))
}

/// Drops the corner from `header`, and returns the column under each name that remains.
fn columns_under(
    header: &mut Vec<Label<'_>>,
    side: Option<usize>,
    used: &[usize],
    rows: &[Row<'_>],
    spare_rows: usize,
) -> Result<Vec<usize>> {
    let mut shift = 0;
    if side == Some(header[0].column) {
        let beyond = used.last() > header.last().map(|label| &label.column);
        let one_short = header[0].row.len + 1 == rows[0].len;
        if beyond || one_short && (rows.len()..=rows.len() + spare_rows).contains(&header.len()) {
            shift = 1;
        } else {
            header.remove(0);
        }
    }
    let columns = memory::collect(header.iter().map(|label| label.column + shift))?;
    let unnamed = used.iter().find(|column| columns.binary_search(column).is_err());
    if let Some((&column, row)) =
        unnamed.and_then(|c| Some((c, rows.iter().find(|row| !row.cell(*c).is_empty())?)))
    {
        return Err(row.error(
            column,
            format!("this column has no name in the header. Name it, or remove it. {SAY_WHERE}"),
        ));
    }
    if let Some(label) =
        header.last().filter(|label| rows.iter().all(|row| row.len <= label.column + shift))
    {
        return Err(label.row.error(
            label.column,
            "the header has more names than the rows have cells. Give each state a column.",
        ));
    }
    Ok(columns)
}
