//! Excel workbooks (.xlsx) to cells.

use super::grid::{Grid, error_at, quoted};
use super::number::is_number;
use crate::error::fail;
use crate::runtime::{Work, memory};
use crate::{Error, ErrorKind, Result};
use calamine::{DataRef, Reader, SheetType, Xlsx};
use std::io::{Cursor, Read};

/// The most that a workbook may unpack to.
const MOST_UNPACKED_BYTES: usize = 1 << 30;

/// The most cells in the rectangle round a sheet's contents: 5,792 states.
const MOST_CELLS: usize = 1 << 25;

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

/// A cell that is not blank: its row, its column and its text.
type Cell = (usize, usize, String);

/// The cells of the sheet called `name`, or else of the only sheet with a table's worth of numbers.
pub fn grid(bytes: &[u8], name: Option<&str>, work: Work<'_>) -> Result<Grid> {
    super::require_memory(unpacked_size(bytes, work)?)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    let listed =
        |names: &[String]| names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    if let Some(name) = name {
        if !names.iter().any(|other| other == name) {
            fail!(Format, "there is no sheet {}. The sheets are {}.", quoted(name), listed(&names));
        }
        names = vec![name.to_owned()];
    }
    let (mut best, mut most_numbers, mut candidates) = (Vec::new(), 0, Vec::new());
    for name in names {
        let cells = cells(&mut workbook, &name, work)?;
        let numbers = cells
            .iter()
            .filter(|cell| is_number(&cell.2) || cell.2 == UNCALCULATED)
            .take(2)
            .count();
        if numbers == 2 {
            candidates.push(name);
        }
        if numbers > most_numbers {
            (best, most_numbers) = (cells, numbers);
        }
    }
    if candidates.len() > 1 {
        fail!(
            Format,
            "several sheets hold numbers: {}. Choose one with the option 'Sheet'.",
            listed(&candidates)
        );
    }
    rectangle(best, work)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Format,
        format!("this is not a sound .xlsx workbook ({cause}). Save it again, as .xlsx or CSV."),
    )
}

/// Counted by unpacking, since the sizes that an archive declares may be false.
fn unpacked_size(bytes: &[u8], work: Work<'_>) -> Result<usize> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut total, mut buffer) = (0, memory::filled(1 << 16, 0)?);
    for part in 0..archive.len() {
        let mut part = archive.by_index(part).map_err(damaged)?;
        let declared = part.size().saturating_add(total as u64);
        loop {
            work.check()?;
            if declared.max(total as u64) > MOST_UNPACKED_BYTES as u64 {
                fail!(
                    Format,
                    "this workbook unpacks to more than the limit of 1 GiB. Save the sheet as CSV."
                );
            }
            match part.read(&mut buffer).map_err(damaged)? {
                0 => break,
                count => total += count,
            }
        }
    }
    Ok(total)
}

/// Stands for a formula whose value was never stored, which must not pass for a blank zero.
const UNCALCULATED: &str = "=\0";

fn cells(workbook: &mut Workbook<'_>, name: &str, work: Work<'_>) -> Result<Vec<Cell>> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut cells, mut step) = (Vec::new(), 0);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        step += 1;
        work.check_at(step)?;
        let text = match cell.value {
            DataRef::Empty if cell.formula.is_some() => UNCALCULATED.to_owned(),
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => {
                value.to_string()
            }
            // 1.234 could be taken for thousands, and 1.234e0 cannot.
            DataRef::Float(value)
                if value.abs() > 1.0 && format!("{value:.3}") == value.to_string() =>
            {
                format!("{value:e}")
            }
            DataRef::Float(value) => format!("{value:?}"),
            DataRef::String(text) => text,
            DataRef::SharedString(text) => text.to_owned(),
            DataRef::Bool(value) => value.to_string(),
            DataRef::Error(error) => error.to_string(),
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                "a date".to_owned()
            }
        };
        memory::push(&mut cells, (cell.pos.0 as usize, cell.pos.1 as usize, text))?;
    }
    Ok(cells)
}

fn rectangle(mut cells: Vec<Cell>, work: Work<'_>) -> Result<Grid> {
    if let Some((row, column, _)) = cells.iter().find(|cell| cell.2 == UNCALCULATED) {
        return Err(error_at(
            row + 1,
            *column,
            "this formula has no stored value. Open the workbook in a spreadsheet, and save it.",
        ));
    }
    cells.sort_unstable_by_key(|cell| (cell.0, cell.1));
    cells.dedup_by_key(|cell| (cell.0, cell.1));
    let mut grid = Grid::default();
    let (Some(first), Some(last)) = (cells.first(), cells.last()) else { return Ok(grid) };
    let columns = cells.iter().map(|cell| cell.1);
    let (rows, columns) =
        (first.0..last.0 + 1, columns.clone().min().unwrap_or(0)..columns.max().unwrap_or(0) + 1);
    if rows.len().saturating_mul(columns.len()) > MOST_CELLS {
        fail!(
            Format,
            "the sheet's cells span {} rows and {} columns, beyond the limit of \
             {MOST_CELLS} cells. Remove stray cells, or save it as CSV.",
            rows.len(),
            columns.len()
        );
    }
    grid.columns_skipped = columns.start;
    let mut cells = cells.into_iter().peekable();
    for row in rows {
        work.check_at(row)?;
        grid.start_row(row + 1)?;
        for column in columns.clone() {
            grid.push_cell(
                &cells
                    .next_if(|cell| (cell.0, cell.1) == (row, column))
                    .map(|cell| cell.2)
                    .unwrap_or_default(),
            )?;
        }
    }
    Ok(grid)
}
