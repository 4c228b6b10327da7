//! Regenerates the tables of Hunter (2018), with the default method as a thirteenth row, and
//! adds the true correct digits. `make paper` runs it, and then draws the charts.

mod reference;

use mfpt::nalgebra::DMatrix;
use mfpt::paper::{self, PrecisionMeasures, ResidualMeasures};
use mfpt::{Options, Real};
use std::fmt::Write;
use std::path::PathBuf;
use std::time::Instant;

const PROBLEMS: [&str; 9] = ["TP1", "TP2", "TP3", "TP41", "TP42", "TP43", "TP44", "TP5", "TP6"];

/// Procs 1 to 12, and then the default method.
const METHODS: usize = 13;

/// What one method did on one problem.
struct Outcome {
    double: ResidualMeasures,
    single: ResidualMeasures,
    between: PrecisionMeasures,
    seconds: f64,
    double_digits: f64,
    single_digits: f64,
}

/// A table's number, its title, whether its figures need exponents, and its figure.
type Table = (&'static str, &'static str, bool, fn(&Outcome) -> f64);

const TABLES: [Table; 18] = [
    ("1", "PZE(D), the percentage of residuals that are zero", false, |o| o.double.pcze),
    ("2", "ORE(D), the overall residual error", true, |o| o.double.ore),
    ("3", "ANED, the average number of extra digits", false, |o| o.between.aned),
    ("4", "Seconds, in double precision", true, |o| o.seconds),
    ("4.1", "MINARE(S)", true, |o| o.single.minare),
    ("4.2", "MINARE(D)", true, |o| o.double.minare),
    ("4.3", "MAXARE(S)", true, |o| o.single.maxare),
    ("4.4", "MAXARE(D)", true, |o| o.double.maxare),
    ("4.5", "ORE(S)", true, |o| o.single.ore),
    ("4.6", "ORE(D)", true, |o| o.double.ore),
    ("4.7", "MINAE(S, D)", true, |o| o.between.minae),
    ("4.8", "MAXAE(S, D)", true, |o| o.between.maxae),
    ("4.9", "REL(S, D)", true, |o| o.between.rel),
    ("4.10", "ANED", false, |o| o.between.aned),
    ("4.11", "PCZE(S)", false, |o| o.single.pcze),
    ("4.12", "PCZE(D)", false, |o| o.double.pcze),
    ("digits-double", "Correct digits in the worst entry, in double precision", false, |o| {
        o.double_digits
    }),
    ("digits-single", "Correct digits in the worst entry, in single precision", false, |o| {
        o.single_digits
    }),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: paper FOLDER")?);
    std::fs::create_dir_all(&folder)?;
    let mut outcomes = Vec::new();
    for name in PROBLEMS {
        eprint!("{name:>5}: reference");
        let p = paper::test_problem(name)?;
        let truth = reference::passage_times(&p);
        let column = (1..=METHODS).map(|method| {
            eprint!(", {}", label(method).trim_start_matches("Proc "));
            measure(method, &p, &truth)
        });
        outcomes.push(column.collect::<mfpt::Result<Vec<_>>>()?);
        eprintln!();
    }
    for (number, title, exponents, figure) in TABLES {
        println!(
            "\nTable {number}: {title}\n{:8}{}",
            "",
            PROBLEMS.map(|name| format!("{name:>11}")).concat()
        );
        let mut csv = format!("Method,{}\n", PROBLEMS.join(","));
        for method in 1..=METHODS {
            let figures = outcomes.iter().map(|column| figure(&column[method - 1]));
            let shown =
                |x: f64| if exponents { format!("{x:>11.3e}") } else { format!("{x:>11.3}") };
            println!("{:8}{}", label(method), String::from_iter(figures.clone().map(shown)));
            writeln!(
                csv,
                "{}{}",
                label(method),
                String::from_iter(figures.map(|x| format!(",{x:.5e}")))
            )?;
        }
        std::fs::write(folder.join(format!("table-{number}.csv")), csv)?;
    }
    println!("\nThe tables are in {}, as CSV.", folder.display());
    Ok(())
}

fn label(method: usize) -> String {
    if method == METHODS { "Default".to_owned() } else { format!("Proc {method}") }
}

fn times<T: Real>(method: usize, p: &DMatrix<T>) -> mfpt::Result<DMatrix<T>> {
    let answer = if method == METHODS {
        mfpt::passage_times(p)
    } else {
        paper::procedure(method, p, &Options::new())
    };
    Ok(answer?.value)
}

fn measure(method: usize, p: &DMatrix<f64>, truth: &DMatrix<qd::Quad>) -> mfpt::Result<Outcome> {
    let (start, double) = (Instant::now(), times(method, p)?);
    // The mean of ten runs, as in the paper, or of as many as fit in a second.
    let mut runs = 1.0;
    while runs < 10.0 && start.elapsed().as_secs() < 1 {
        times(method, p)?;
        runs += 1.0;
    }
    let seconds = start.elapsed().as_secs_f64() / runs;
    let p_single = p.clone().cast::<f32>();
    let single = times(method, &p_single)?;
    Ok(Outcome {
        double: paper::residuals(p, &double)?.1,
        single: paper::residuals(&p_single, &single)?.1,
        between: paper::compare_precisions(&double, &single)?,
        seconds,
        double_digits: reference::correct_digits(&double, truth),
        single_digits: reference::correct_digits(&single.cast(), truth),
    })
}
