//! A table of cells to a dense matrix.

use super::body::Body;
use super::grid::Grid;
use super::layout::Layout;
use super::{Contents, ReadOptions, Table, labels, number};
use crate::Result;
use crate::kernels::Matrix;
use crate::runtime::Work;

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
