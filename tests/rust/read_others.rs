//! Edge lists, Matrix Market files and workbooks.

use crate::read_tables::{ABC, P, reads, reads_with, refuses};
use crate::support::*;
use mfpt::ErrorKind;
use mfpt::read::{Contents, Format, Names, ReadOptions, from_bytes, from_path};
use proptest::prelude::*;
use std::io::Write;

#[test]
fn edge_lists() {
    let edges = "a,a,0.5\na,b,0.25\na,c,0.25\nb,b,0.9\nb,c,0.1\nc,a,0.5\nc,a,0.5\n";
    for above in ["", "from,to,weight\n", "My chain\n# by hand\nwho,whom,how much\n"] {
        reads(format!("{above}{edges}"), &P, &ABC);
    }
    reads(edges.replace(',', " "), &P, &ABC);
    reads(edges.replace('a', "7").replace('b', "8").replace('c', "20"), &P, &["7", "8", "20"]);
    reads("Weight;Target;Source\n0,5;b;a\n2;a;b\n", &[0.0, 0.5, 2.0, 0.0], &["a", "b"]);
    reads("from,to,p\n1,2,1\n2,1,0.5\n2,2,0.5\n", &[0.0, 1.0, 0.5, 0.5], &["1", "2"]);
    reads("a b\nb a\nb b\n", &[0.0, 1.0, 1.0, 1.0], &["a", "b"]);
    let table = from_bytes(b"a,b,0\nb,a,2\n", &ReadOptions::new()).unwrap();
    assert_eq!(
        table.contents,
        Contents::Sparse { starts: vec![0, 1, 1], rows: vec![1], values: vec![2.0] }
    );
}

#[test]
fn doubtful_edge_lists() {
    let pair = "1,2,0.5\n2,1,3\n";
    refuses("2 2 4\n1 1 1\n1 2 1\n2 1 1\n2 2 1\n", &["line 1", "banner"]);
    refuses(pair, &["'Format'"]);
    reads_with(pair, ReadOptions::new().format(Format::Edges), &[0.0, 0.5, 3.0, 0.0], &["1", "2"]);
    refuses("from,to,w\na,b,NA\nb,a,1\n", &["line 2, column 3", "'NA'"]);
    refuses("from,to,w\na,b,1\nb,a\nb,b,1\n", &["line 3, column 3", "ragged"]);
    refuses("a,b\nb,a,1\nb,b,1\na,a,1\n", &["line 1"]);
    refuses("from,to,w\na,,1\nb,a,1\n", &["line 2, column 2"]);
    refuses("from,to,w,year\na,b,1,2017\n", &["line 2, column 4"]);
}

#[test]
fn states_may_have_the_names_of_keywords() {
    let line = [0.0, 1.0, 2.0, 0.0, 0.0, 3.0, 0.0, 0.0, 4.0];
    let names = ["source", "mid", "target"];
    reads("source,mid,1\nsource,target,2\nmid,target,3\ntarget,target,4\n", &line, &names);
    reads(",source,mid,target\nsource,0,1,2\nmid,0,0,3\ntarget,0,0,4\n", &line, &names);
    reads("start,cart,end\n0,1,2\n0,0,3\n0,0,4\n", &line, &["start", "cart", "end"]);
    reads("From,To,,\n,a,b,c\na,0,1,2\nb,0,0,3\nc,0,0,4\n", &line, &ABC);
    reads("Transitions from row to column\n0 1 2\n0 0 3\n0 0 4\n", &line, &[]);
    refuses("source,mid,target\n0,1,2\n0,0,3\n0,0,4\n", &["line 1", "'Format'"]);
}

#[test]
fn headers_of_edge_lists() {
    let pair = [0.0, 1.0, 2.0, 0.0];
    reads(",from,to,weight\n0,a,b,1\n1,b,a,2\n", &pair, &["a", "b"]);
    reads("ToState,FromState,Count\nb,a,1\na,b,2\n", &pair, &["a", "b"]);
    reads("from,to,n\n0,00,1\n00,0,2\n", &pair, &["0", "00"]);
    reads("from,to,p\n1.1,1.2,1\n1.2,1.1,2\n", &pair, &["1.1", "1.2"]);
    for unmarked in ["state,next\na,b\nb,a\nb,a\n", "0,1,2\na,b,1\nb,a,2\n"] {
        refuses(unmarked, &["line 1", "'Names'"]);
        reads_with(unmarked, ReadOptions::new().names(Names::Header), &pair, &["a", "b"]);
    }
}

#[test]
fn broken_tables_do_not_pass_for_edge_lists() {
    refuses("5,1,1\n2,7,1\n1,2,3\n8,10,5\n", &["not square"]);
    refuses("1,2,4\n5,1,1\n2,7,1\n1,2,3\n", &["not square", "'Names'"]);
    refuses("0 1 2\n1 0 5\n1 2 1\n2 0 1\n", &["'Format'"]);
    refuses("[[0.9 0.1]\n [0.3 0.7]]\n", &[]);
    refuses("     [,1] [,2]\n[1,]  0.9  0.1\n[2,]  0.3  0.7\n", &[]);
}

fn market(banner: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {banner}\n% a comment\n{body}\n")
}

#[test]
fn matrix_market() {
    reads(
        market("coordinate real general", "2 2 3\n1 2 0.5\n2 1 1D0\n1 2 0.25"),
        &[0.0, 0.75, 1.0, 0.0],
        &[],
    );
    reads(
        market("coordinate integer symmetric", "2 2 2\n1 1 3\n2 1 4"),
        &[3.0, 4.0, 4.0, 0.0],
        &[],
    );
    reads(market("Coordinate Pattern General", "2 2 1\n\n1 2"), &[0.0, 1.0, 0.0, 0.0], &[]);
    reads(market("array real general", "2 2\n1\n2\n3\n4"), &[1.0, 3.0, 2.0, 4.0], &[]);
    reads(
        format!("Title\n{}", market("coordinate real general", "2 2 2\n1 2 3\n2 1 4")),
        &[0.0, 3.0, 4.0, 0.0],
        &[],
    );
    reads(market("array real symmetric", "2 2\n1\n2\n3"), &[1.0, 2.0, 2.0, 3.0], &[]);
}

#[test]
fn broken_matrix_market() {
    let general = |body| market("coordinate real general", body);
    refuses(general("2 2 900000000000\n1 1 1"), &["line 3, column 3", "holds 1"]);
    refuses(general("900000000000 900000000000 1\n1 1 1"), &["line 3, column 1", "cannot back"]);
    refuses(market("array real general", "4000000000 4000000000\n1"), &["line 3", "holds 1"]);
    refuses(general("2 3 0"), &["2 by 3"]);
    refuses(general("2 2 1\n1 0 1"), &["line 4, column 2", "1 to 2"]);
    refuses(general("2 2 1\n1 1 nan"), &["line 4, column 3"]);
    refuses(general("2 2 1\n1 1"), &["line 4, column 3"]);
    refuses(market("coordinate complex general", "1 1 0"), &["line 1, column 4", "'complex'"]);
    refuses(
        market("coordinate real symmetric", "2 2 2\n1 2 1\n2 1 1"),
        &["line 5", "one triangle"],
    );
}

/// A workbook of named sheets. Each is rows of cells, which start at B2; "=" is a bare formula.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    };
    let (mut list, mut links) = (String::new(), String::new());
    for (k, (name, text)) in (1..).zip(sheets) {
        list += &format!(r#"<sheet name="{name}" sheetId="{k}" r:id="r{k}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{k}" Type="{RELATION}/worksheet" Target="worksheets/{k}.xml"/>"#
        );
        let cell = |row: usize, (column, cell): (char, &str)| match cell {
            "" => String::new(),
            "=" => format!(r#"<c r="{column}{row}"><f>1/2</f></c>"#),
            _ if cell.parse::<f64>().is_ok() => {
                format!(r#"<c r="{column}{row}"><v>{cell}</v></c>"#)
            }
            _ => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{cell}</t></is></c>"#),
        };
        let row = |(row, line): (usize, &str)| {
            format!(
                r#"<row r="{row}">{}</row>"#,
                String::from_iter(('B'..).zip(line.split(',')).map(|at| cell(row, at)))
            )
        };
        let rows = String::from_iter((2..).zip(text.lines()).map(row));
        add(
            &format!("xl/worksheets/{k}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{list}</sheets></workbook>"#),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    add(
        "_rels/.rels",
        format!(
            r#"<Relationships><Relationship Id="r" Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
        ),
    );
    archive.finish().unwrap().into_inner()
}

#[test]
fn workbooks() {
    let chain = "Ratings\n\n,a,b,c\na,0.5,25%,0.25\nb,,0.9,0.1\nc,1";
    reads(workbook(&[("Notes", "see the next sheet"), ("P", chain), ("Empty", "")]), &P, &ABC);
    let two = workbook(&[("2016", "1,2\n3,4.125"), ("2017", chain)]);
    refuses(&two, &["'2016', '2017'", "'Sheet'"]);
    reads_with(&two, ReadOptions::new().sheet("2016"), &[1.0, 2.0, 3.0, 4.125], &[]);
    assert_error(
        from_bytes(&two, &ReadOptions::new().sheet("2018")),
        ErrorKind::Format,
        &["no sheet '2018'"],
    );
    refuses(workbook(&[("P", "1,NA\n3,4")]), &["line 2, column 3", "'NA'"]);
    refuses(workbook(&[("P", "1,2\n=,4")]), &["line 3, column 2", "formula"]);
    refuses(&two[..two.len() / 2], &["not a sound .xlsx"]);
}

#[test]
fn a_workbook_that_declares_too_much_is_refused() {
    let mut bytes = workbook(&[("P", "1")]);
    let directory = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&(3_u32 << 30).to_le_bytes());
    refuses(bytes, &["1 GiB"]);
}

#[test]
fn a_missing_file_is_named() {
    assert_error(
        from_path("no such file.csv", &ReadOptions::new()),
        ErrorKind::File,
        &["no such file.csv"],
    );
    assert_error(
        from_path(env!("CARGO_MANIFEST_DIR"), &ReadOptions::new()),
        ErrorKind::File,
        &["not a regular file"],
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn sparse_formats_and_workbooks_survive_a_round_trip(n in 5_usize..12, seed: u64) {
        let p = Random::new(seed).irreducible(n, 0.3, 300.0);
        let entries = (0..n * n)
            .filter(|&at| p[at] != 0.0)
            .map(|at| format!("{} {} {:e}\n", at % n + 1, at / n + 1, p[at]));
        let (count, edges, by_rows) =
            (entries.clone().count(), String::from_iter(entries), p.transpose());
        reads(
            market("coordinate real general", &format!("{n} {n} {count}\n{edges}")),
            by_rows.as_slice(),
            &[],
        );
        let names: Vec<_> = (1..=n).map(|i| i.to_string()).collect();
        reads(&edges, by_rows.as_slice(), &Vec::from_iter(names.iter().map(String::as_str)));
        let rows = p
            .row_iter()
            .map(|row| Vec::from_iter(row.iter().map(|x| format!("{x:e}"))).join(",") + "\n");
        reads(workbook(&[("P", &String::from_iter(rows))]), by_rows.as_slice(), &[]);
    }
}
