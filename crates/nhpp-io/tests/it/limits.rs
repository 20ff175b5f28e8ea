//! Small files that stand for huge ones.

use nhpp_io::{Error, limits};

use crate::workbooks::{ods_parts, ods_row, ods_text, xlsx, xlsx_parts, zipped};
use crate::{plain, read, refused, times};

#[track_caller]
fn too_large(file: impl AsRef<[u8]>, what: &str) {
    assert!(matches!(
        refused(file, plain(), &[what]),
        Error::TooLarge { .. }
    ));
}

#[test]
fn a_large_file_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(limits::FILE_BYTES + 1).unwrap();
    assert!(matches!(
        nhpp_io::read_path(file.path(), &plain()),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn deep_json_and_wide_tables() {
    too_large("[".repeat(100_000), "nesting");
    too_large("{\"a\":".repeat(100_000), "nesting");
    too_large(format!("time{}\n1\n", ",x".repeat(20_000)), "columns");
    too_large(
        (0..20_000)
            .map(|key| format!("{{\"k{key}\":1}}\n"))
            .collect::<String>(),
        "columns",
    );
}

#[test]
fn workbooks_that_unpack_to_too_much() {
    let cell = "<table:table-cell table:number-columns-repeated='1000' office:value-type='float' office:value='1'/>";
    too_large(zipped(&ods_parts(&ods_row(1_000_000, cell))), "unpacked");
    too_large(
        zipped(&ods_parts(&ods_row(
            1_000_000,
            &ods_text(&"x".repeat(10_000)),
        ))),
        "unpacked",
    );

    let mut parts = xlsx_parts(&[("A", "time\n1")], false);
    parts[4].1 = parts[4].1.replace(
        "<cellXfs>",
        &format!("<cellXfs>{}", "<xf/>".repeat(1_400_000)),
    );
    too_large(zipped(&parts), "unpacked");

    // The first entry of the central directory claims 2 GiB.
    let mut book = xlsx(&[("A", "time\n1")]);
    let entry = book
        .windows(4)
        .position(|mark| mark == b"PK\x01\x02")
        .unwrap();
    book[entry + 27] = 0x80;
    too_large(book, "unpacked");
}

#[test]
fn a_far_cell_costs_nothing() {
    let mut parts = xlsx_parts(&[("A", "time\n1\n2")], false);
    parts[0].1 = parts[0].1.replace("A3", "A1048576").replace(
        "</row></sheetData>",
        "<c r='XFD1048576'><v>5</v></c></row></sheetData>",
    );
    assert_eq!(times(zipped(&parts), plain()), [1.0, 2.0]);
}

#[test]
fn many_periods_of_observation() {
    let rows: String = (0..20_000)
        .map(|n| format!("{},{},0\n", 2 * n, 2 * n + 1))
        .collect();
    let log = read(format!("start,time,event\n{rows}"), plain());
    assert_eq!(log.failures().systems()[0].windows().len(), 20_000);
}
