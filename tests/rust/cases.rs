//! The certified chains in tests/cases.

use crate::support::*;
use mfpt::nalgebra::DMatrix;
use mfpt::{Chain, Diagonal, Kind, Passage};
use std::path::{Path, PathBuf};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn load(path: &Path) -> Option<DMatrix<f64>> {
    let text = std::fs::read_to_string(path).ok()?;
    Some(square(&text.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<_>>()))
}

/// The matrix, its kind and its certified times.
pub fn case(name: &str) -> (DMatrix<f64>, Kind, DMatrix<f64>) {
    let file = |file: &str| load(&folder().join(name).join(file));
    let (p, kind) = file("P.txt")
        .map_or_else(|| (file("Q.txt").unwrap(), Kind::Rates), |p| (p, Kind::Stochastic));
    (p, kind, file("M.txt").unwrap())
}

pub fn for_each_case(check: impl Fn(DMatrix<f64>, Kind, DMatrix<f64>)) {
    let folders: Vec<_> = std::fs::read_dir(folder())
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir())
        .collect();
    assert_eq!(folders.len(), 18);
    for path in folders {
        println!("{}", path.display());
        let (p, kind, m) = case(path.file_name().unwrap().to_str().unwrap());
        check(p, kind, m);
    }
}

#[test]
fn whole_matrix_dense_and_sparse() {
    for_each_case(|p, kind, m| {
        for chain in both_forms(&p, &of_kind(kind)) {
            let answer = chain.matrix().unwrap();
            assert_digits(&answer.value, &m, DOUBLE);
            assert_eq!(answer.warnings, []);
        }
    });
}

#[test]
fn single_precision_where_the_times_fit() {
    for_each_case(|p, kind, m| {
        let answer = Chain::dense(&p.cast::<f32>(), &of_kind(kind)).unwrap().matrix().unwrap();
        let fitting = m.map(|time| if time > f32::MAX.into() { f64::INFINITY } else { time });
        assert_digits(&answer.value, &fitting, SINGLE);
        assert_eq!(answer.warnings.is_empty(), fitting == m);
    });
}

#[test]
fn each_column_alone_and_as_a_set() {
    for_each_case(|p, kind, mut m| {
        for chain in both_forms(&p, &of_kind(kind)) {
            (0..p.nrows()).for_each(|j| {
                assert_digits(&chain.columns(&[j]).unwrap().value, m.column(j), DOUBLE)
            });
        }
        m.fill_diagonal(0.0);
        for chain in both_forms(&p, &of_kind(kind).diagonal(Diagonal::Zero)) {
            assert_digits(&chain.matrix().unwrap().value, &m, DOUBLE);
            for j in 0..p.nrows() {
                assert_digits(
                    &chain.time_to(&Passage::to(&[j])).unwrap().value.mean,
                    m.column(j),
                    DOUBLE,
                );
            }
        }
    });
}

/// A state's share of the time is the length of a visit over the time between visits.
#[test]
fn stationary_shares_and_kemeny_follow_from_the_times() {
    for_each_case(|p, kind, m| {
        let visit = |j: usize| if kind == Kind::Rates { -1.0 / p[(j, j)] } else { 1.0 };
        let shares: Vec<_> = (0..p.nrows()).map(|j| visit(j) / m[(j, j)]).collect();
        for chain in both_forms(&p, &of_kind(kind)) {
            let stationary = chain.stationary().unwrap().value;
            assert_digits(&stationary.row_sum(), &shares, DOUBLE);
            if stationary.nrows() == 1 {
                let i = shares.iter().rposition(|&share| share > 0.0).unwrap();
                let others = (0..p.nrows()).filter(|&j| j != i && shares[j] > 0.0);
                assert_digits(
                    [&chain.kemeny().unwrap().value],
                    [&others.map(|j| shares[j] * m[(i, j)]).sum()],
                    DOUBLE,
                );
            }
        }
    });
}
