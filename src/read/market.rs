//! Matrix Market files. The crates for them trust the sizes in the header, and give no columns.

use super::grid::{error_at, quoted};
use super::{Contents, Decimal, Table, compressed, number};
use crate::Result;
use crate::kernels::Matrix;
use crate::runtime::{Work, memory};

/// The most states that a coordinate file may declare beyond those that its entries can name.
const MOST_UNNAMED_STATES: usize = 1 << 20;

/// Whether the banner is among the first lines. Without it, the rest could pass for a table.
pub fn has_banner(text: &str) -> bool {
    text.lines().take(20).any(is_banner)
}

fn is_banner(line: &str) -> bool {
    line.as_bytes().windows(13).take(20).any(|word| word.eq_ignore_ascii_case(b"%MatrixMarket"))
}

/// A line and its number.
type Line<'t> = (usize, &'t str);

struct Banner {
    coordinate: bool,
    pattern: bool,
    symmetric: bool,
}

impl Banner {
    fn parse((line, text): Line<'_>) -> Result<Self> {
        let words: Vec<_> = text.split_whitespace().take(5).map(str::to_ascii_lowercase).collect();
        let choose = |column: usize, choices: &[&str]| {
            let word = words.get(column).map_or("", String::as_str);
            choices.iter().position(|choice| *choice == word).ok_or_else(|| {
                error_at(
                    line,
                    column,
                    format!(
                        "the banner has {} where a chain needs one of: {}.",
                        quoted(word),
                        choices.join(", ")
                    ),
                )
            })
        };
        choose(1, &["matrix"])?;
        let coordinate = choose(2, &["coordinate", "array"])? == 0;
        let fields = ["real", "double", "integer", "pattern"];
        let pattern = choose(3, &fields[..3 + usize::from(coordinate)])? == 3;
        Ok(Self { coordinate, pattern, symmetric: choose(4, &["general", "symmetric"])? == 1 })
    }
}

pub fn read(text: &str, work: Work<'_>) -> Result<Table> {
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, text)| !text.is_empty());
    let first = lines.find(|(_, text)| is_banner(text)).unwrap_or((1, ""));
    let banner = Banner::parse(first)?;
    let mut lines = lines.filter(|(_, text)| !text.starts_with('%'));
    let sizes = lines.next().unwrap_or((first.0 + 1, ""));
    let [rows, cols, entries] = fields(sizes, 2 + usize::from(banner.coordinate))?;
    let (n, cols) = (whole(sizes.0, 0, rows)?, whole(sizes.0, 1, cols)?);
    if n != cols || n == 0 {
        return Err(error_at(
            sizes.0,
            1,
            format!("the matrix is {n} by {cols}. A chain's is square, and not empty."),
        ));
    }
    let backed = |column: usize, declared: u128, held: usize| match declared == held as u128 {
        true => Ok(()),
        false => Err(error_at(
            sizes.0,
            column,
            format!(
                "the header declares {declared} entries, but the file holds {held}. \
                 It may be cut short or joined to another."
            ),
        )),
    };
    let contents = if banner.coordinate {
        let entries = whole(sizes.0, 2, entries)?;
        backed(2, entries as u128, lines.clone().count())?;
        if n > 2 * entries + MOST_UNNAMED_STATES {
            return Err(error_at(
                sizes.0,
                0,
                format!(
                    "the header declares {n} states, which {entries} entries cannot back. \
                     Correct the size."
                ),
            ));
        }
        coordinates(n, lines, &banner, work)?
    } else {
        let values = lines.flat_map(|(line, text)| {
            text.split_whitespace().enumerate().map(move |(column, word)| (line, column, word))
        });
        let order = n as u128;
        backed(
            0,
            if banner.symmetric { order * (order + 1) / 2 } else { order * order },
            values.clone().count(),
        )?;
        array(n, values, banner.symmetric, work)?
    };
    Ok(Table { contents, names: Vec::new() })
}

fn coordinates<'t>(
    n: usize,
    lines: impl Iterator<Item = Line<'t>>,
    banner: &Banner,
    work: Work<'_>,
) -> Result<Contents> {
    let (mut entries, mut triangle) = (Vec::new(), None);
    for (step, (line, text)) in lines.enumerate() {
        work.check_at(step)?;
        let words = fields((line, text), 3 - usize::from(banner.pattern))?;
        let index = |column: usize| match whole(line, column, words[column])? {
            index if (1..=n).contains(&index) => Ok(index - 1),
            index => Err(error_at(
                line,
                column,
                format!("the index {index} is out of range. Indices run from 1 to {n}."),
            )),
        };
        let (i, j) = (index(0)?, index(1)?);
        let weight = if banner.pattern { 1.0 } else { value(line, 2, words[2])? };
        memory::push(&mut entries, (i, j, weight))?;
        if banner.symmetric && i != j {
            if *triangle.get_or_insert(i > j) != (i > j) {
                return Err(error_at(
                    line,
                    0,
                    "a symmetric file holds one triangle, and this has both. Declare it general.",
                ));
            }
            memory::push(&mut entries, (j, i, weight))?;
        }
    }
    compressed(n, &entries, work)
}

/// The values run down each column; from the diagonal, if the matrix is symmetric.
fn array<'t>(
    n: usize,
    values: impl Iterator<Item = (usize, usize, &'t str)>,
    symmetric: bool,
    work: Work<'_>,
) -> Result<Contents> {
    let mut p = Matrix::zeros(n, n)?;
    let places = (0..n).flat_map(|j| (if symmetric { j } else { 0 }..n).map(move |i| (i, j)));
    for (step, ((i, j), (line, column, word))) in places.zip(values).enumerate() {
        work.check_at(step)?;
        p[(i, j)] = value(line, column, word)?;
        if symmetric {
            p[(j, i)] = p[(i, j)];
        }
    }
    Ok(Contents::Dense(p.into_nalgebra()))
}

/// The words of a line that must have `count` of them, padded with blanks.
fn fields((line, text): Line<'_>, count: usize) -> Result<[&str; 3]> {
    let found = text.split_whitespace().count();
    if found != count {
        return Err(error_at(
            line,
            found.min(count),
            format!("this line has {found} fields, and the banner calls for {count}."),
        ));
    }
    let mut words = text.split_whitespace();
    Ok([(); 3].map(|()| words.next().unwrap_or("")))
}

fn whole(line: usize, column: usize, word: &str) -> Result<usize> {
    word.parse()
        .map_err(|_| error_at(line, column, format!("{} is not a size or an index.", quoted(word))))
}

fn value(line: usize, column: usize, word: &str) -> Result<f64> {
    if word.contains(',') {
        return Err(error_at(
            line,
            column,
            format!("{} has a comma. This format takes decimal points only.", quoted(word)),
        ));
    }
    number::checked(word, Decimal::Point).map_err(|cause| error_at(line, column, cause))
}
