//! Mutated files must give a sound matrix or an error, and never a panic.
//! `MFPT_FUZZ_RUNS=500000 cargo test read_fuzz` runs longer, with overflow checks.
//! Keep each finding as a test beside those of its format.

use crate::support::Random;
use mfpt::read::{Contents, Format, Names, ReadOptions, from_bytes};

const SEEDS: [&str; 9] = [
    "Title\n,a,b,c\na,0.5,25%,1/4\nb,,0.9,0.1\nc,,,\n",
    "0;1;2\n0,5;0,25;0,25\n;;\n0;1.000,5;1D-2\n1;0;0\n",
    "# b a\n\"a\" 1 2\n'b' 3 4\n",
    ",1,2\n1,,3\n2,3,\n",
    "a\tb\na\t1\t2\nb\t3\t4\nnote\n",
    "from,to,weight\na,b,1\nb,a,2\n",
    "1 2 1\n2 3 1\n3 1 1\n3 3 2\n1 1 4\n",
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 4\n",
    "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n",
];

const PIECES: [&str; 24] = [
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    "'",
    "#",
    "%",
    "/",
    ".",
    "e",
    "-",
    "0",
    "1",
    "a",
    "NA",
    "é",
    "\u{2212}",
    "18446744073709551615",
    "\u{FEFF}",
    "to",
    "sep=",
];

fn check(bytes: &[u8], options: &ReadOptions<'_>) {
    let outcome =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| from_bytes(bytes, options)));
    let shown = String::from_utf8_lossy(bytes);
    let Ok(table) = outcome.unwrap_or_else(|_| panic!("{shown:?} with {options:?}")) else {
        return;
    };
    let (n, values) = match &table.contents {
        Contents::Dense(p) => (p.ncols() * usize::from(p.is_square()), p.as_slice()),
        Contents::Sparse { starts, values, .. } => (starts.len() - 1, values.as_slice()),
    };
    assert!(
        n > 0 && [0, n].contains(&table.names.len()) && values.iter().all(|x| x.is_finite()),
        "{shown:?}"
    );
}

fn every_option() -> Vec<ReadOptions<'static>> {
    let names = [Names::None, Names::Header, Names::Column, Names::Both]
        .map(|names| ReadOptions::new().names(names));
    [&[ReadOptions::new(); 5][..], &[ReadOptions::new().format(Format::Edges)], &names].concat()
}

#[test]
fn mutated_files() {
    let runs = std::env::var("MFPT_FUZZ_RUNS").map_or(20_000, |runs| runs.parse().unwrap());
    let (mut random, options) = (Random::new(6), every_option());
    for _ in 0..runs {
        let mut bytes = SEEDS[random.below(SEEDS.len())].as_bytes().to_vec();
        for _ in 0..=random.below(6) {
            let start = random.below(bytes.len() + 1);
            let longest = [2, 30][random.below(2)];
            let span = start..bytes.len().min(start + random.below(longest));
            let replacement = match random.below(8) {
                0 => vec![random.below(256) as u8],
                1 => bytes[span.clone()].repeat(2),
                2 | 3 => Vec::new(),
                _ => PIECES[random.below(PIECES.len())].into(),
            };
            bytes.splice(span, replacement);
        }
        check(&bytes, &options[random.below(options.len())]);
    }
}
