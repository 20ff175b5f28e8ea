//! xlsx and ods files, built here from their XML.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use crate::{asks, counts, plain, read, refused, says, times};

pub fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each sheet is its name and rows of cells between commas. `@45352` is a date, `'1` is text, and a
/// name that starts with a point is hidden.
pub fn xlsx_parts(sheets: &[(&str, &str)], from_1904: bool) -> Vec<(String, String)> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut parts, mut listed, mut related) = (Vec::new(), String::new(), String::new());
    for (n, (name, rows)) in (1..).zip(sheets) {
        let mut xml = String::new();
        for (row, cells) in (1..).zip(rows.lines()) {
            xml += &format!("<row r='{row}'>");
            for (column, cell) in ('A'..)
                .zip(cells.split(','))
                .filter(|(_, cell)| !cell.is_empty())
            {
                let (kind, value) = match cell.strip_prefix('@') {
                    Some(serial) => ("s='1'", format!("<v>{serial}</v>")),
                    None if cell.parse::<f64>().is_ok() => ("", format!("<v>{cell}</v>")),
                    None if cell.starts_with('=') => ("", format!("<f>{}</f><v/>", &cell[1..])),
                    None if cell.starts_with('#') => ("t='e'", format!("<v>{cell}</v>")),
                    None => (
                        "t='inlineStr'",
                        format!("<is><t>{}</t></is>", cell.trim_start_matches('\'')),
                    ),
                };
                xml += &format!("<c r='{column}{row}' {kind}>{value}</c>");
            }
            xml += "</row>";
        }
        parts.push((
            format!("xl/{n}.xml"),
            format!("<worksheet><sheetData>{xml}</sheetData></worksheet>"),
        ));
        let state = if name.starts_with('.') {
            "hidden"
        } else {
            "visible"
        };
        listed += &format!("<sheet name='{name}' sheetId='{n}' state='{state}' r:id='r{n}'/>");
        related +=
            &format!("<Relationship Id='r{n}' Type='{RELATIONS}/worksheet' Target='{n}.xml'/>");
    }
    let book = format!(
        "<workbook xmlns:r='{RELATIONS}'><workbookPr date1904='{}'/><sheets>{listed}</sheets></workbook>",
        u8::from(from_1904)
    );
    let root = format!(
        "<Relationship Id='r' Type='{RELATIONS}/officeDocument' Target='xl/workbook.xml'/>"
    );
    let styles =
        "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>";
    parts.extend([
        (
            "_rels/.rels".into(),
            format!("<Relationships>{root}</Relationships>"),
        ),
        ("xl/workbook.xml".into(), book),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{related}</Relationships>"),
        ),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    parts
}

pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    zipped(&xlsx_parts(sheets, false))
}

pub fn ods_parts(rows: &str) -> Vec<(String, String)> {
    let content = format!(
        "<office:document-content><table:table table:name='Log'>{rows}</table:table></office:document-content>"
    );
    vec![
        (
            "mimetype".into(),
            "application/vnd.oasis.opendocument.spreadsheet".into(),
        ),
        (
            "META-INF/manifest.xml".into(),
            "<manifest:manifest/>".into(),
        ),
        ("content.xml".into(), content),
    ]
}

pub fn ods_row(repeats: u32, cells: &str) -> String {
    format!("<table:table-row table:number-rows-repeated='{repeats}'>{cells}</table:table-row>")
}

pub fn ods_text(text: &str) -> String {
    format!(
        "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
    )
}

#[test]
fn a_sheet_is_chosen_only_when_no_other_holds_data() {
    let (log, notes) = (
        ("Log", "Rig 3\n\n,time,count\n,1,9\n,2,6,,a remark"),
        ("Notes", "Written by the test team\nVersion,2"),
    );
    let book = xlsx(&[notes, log, (".old", "time\n1\n2")]);
    assert_eq!(counts(&book, plain()), [(0.0, 1.0, 9), (1.0, 2.0, 6)]);
    says(&read(&book, plain()), "\"Log\" in an xlsx workbook");
    assert_eq!(times(&book, plain().sheet(".OLD")), [1.0, 2.0]);
    refused(&book, plain().sheet("Lg"), &["\"Lg\"", "\"Log\""]);
    asks(xlsx(&[log, ("More", "4\n9\n12")]), plain(), "--sheet");
}

#[test]
fn cells_keep_their_types() {
    assert_eq!(
        times(xlsx(&[("A", "time\n1.234\n'2.5")]), plain()),
        [1.234, 2.5]
    );
    assert_eq!(
        times(
            xlsx(&[("A", "time\n1.234")]),
            plain().decimal(nhpp_io::Decimal::Comma)
        ),
        [1.234]
    );
    refused(
        xlsx(&[("A", "time\n1\n#N/A\n3")]),
        plain(),
        &["row 3", "#N/A"],
    );

    let march = plain().start("2024-03-01");
    assert_eq!(
        times(xlsx(&[("A", "Found\n@45353.25\n@45355")]), march.clone()),
        [1.25, 3.0]
    );
    assert_eq!(
        times(
            zipped(&xlsx_parts(&[("A", "Found\n@43891.25")], true)),
            march.clone()
        ),
        [1.25]
    );
    assert_eq!(
        times(xlsx(&[("A", "Date,Time\n@45353,@0.25")]), march.clone()),
        [1.25]
    );
    assert_eq!(
        counts(xlsx(&[("A", "Found\n@45352")]), march),
        [(0.0, 1.0, 1)]
    );
}

#[test]
fn an_ods_file_repeats_rows() {
    let date =
        |text| format!("<table:table-cell office:value-type='date' office:date-value='{text}'/>");
    let blank = "<table:table-cell table:number-columns-repeated='16384'/>";
    let rows = [
        ods_row(2, blank),
        ods_row(1, &ods_text("Created")),
        ods_row(2, &date("2024-03-02T06:00:00")),
        ods_row(1, &date("2024-03-04")),
        ods_row(1_048_000, blank),
    ];
    let book = zipped(&ods_parts(&rows.concat()));
    assert_eq!(times(&book, plain().start("2024-03-01")), [1.25, 1.25, 3.0]);
    refused(&book, plain().date_format("unix"), &["row 4"]);
}

#[test]
fn other_archives_and_damaged_ones_are_refused() {
    refused(
        zipped(&[("log.csv".into(), "time\n1".into())]),
        plain(),
        &["zip archive"],
    );
    let book = xlsx(&[("A", "time\n1")]);
    refused(&book[..book.len() / 2], plain(), &["cannot be read"]);
    refused(b"\xd0\xcf\x11\xe0\xa1\xb1", plain(), &[".xls"]);
}

#[test]
fn a_formula_without_its_value_is_not_a_blank() {
    let file = xlsx(&[("A", "time\n1\n2\n=A3+5")]);
    refused(file, plain(), &["row 4", "recalculate"]);
    let spare = xlsx(&[("A", "FN,IF,FT\n1,3,=B2\n2,4,=C2+B3\n3,1,=C3+B4")]);
    refused(&spare, plain(), &["--ignore-column 3"]);
    assert_eq!(times(spare, plain().ignore_column("3")), [3.0, 7.0, 8.0]);
    let counted = xlsx(&[("A", "Week,Failures\n1,=9+1\n2,=3+0")]);
    refused(counted, plain(), &["row 2", "column 2"]);
}

#[test]
fn dates_that_a_spreadsheet_half_converted_are_asked_about() {
    // The 1st of March, taken for the 3rd of January.
    let swapped = xlsx(&[("A", "date\n@45294.5\n14/03/2024 12:00")]);
    asks(&swapped, plain(), "--date-format");
    assert_eq!(times(swapped, plain().date_format("dmy")), [0.5, 71.5]);
    let sound = xlsx(&[("A", "date\n@45364.5\n14/03/2024 12:00")]);
    assert_eq!(times(sound, plain()), [0.5, 1.5]);
}

#[test]
fn hours_above_24_are_durations_and_serials_follow_the_epoch() {
    assert_eq!(
        times(xlsx(&[("A", "Hours\n@0.5\n@1.25\n@400")]), plain()),
        [12.0, 30.0, 9600.0]
    );
    let book = zipped(&xlsx_parts(&[("A", "Date\n43891.25")], true));
    assert_eq!(times(book, plain().start("2024-03-01")), [1.25]);
}

/// Both files hold the sheet "Log": `Date,Failures`, with 4 on 2024-03-01 and 1 on the next day.
const BINARY: [&[u8]; 2] = [include_bytes!("daily.xls"), include_bytes!("daily.xlsb")];

#[test]
fn binary_workbooks() {
    for (book, kind) in BINARY
        .into_iter()
        .zip(["an xls workbook", "an xlsb workbook"])
    {
        assert_eq!(counts(book, plain()), [(0.0, 1.0, 4), (1.0, 2.0, 1)]);
        says(&read(book, plain()), kind);
        says(&read(book, plain()), "(2024-03-01 00:00)");
    }
}

#[test]
fn a_damaged_xls_never_panics() {
    let mut refusals = 0;
    for at in (0..BINARY[0].len())
        .filter(|&at| at < 80 || BINARY[0][at] != 0xff)
        .step_by(300 / crate::studies::cases(100))
    {
        let mut book = BINARY[0].to_vec();
        book[at] ^= if at % 2 == 0 { 0x0b } else { 0xf1 };
        refusals += usize::from(nhpp_io::read_bytes(&book, &plain()).is_err());
    }
    assert!(refusals > crate::studies::cases(20), "{refusals}");
}

#[test]
fn a_damaged_xls_leaves_standard_error_alone() {
    let run = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["a_damaged_xls_never_panics", "--nocapture"])
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&run.stdout).contains("1 passed"));
    assert_eq!(String::from_utf8_lossy(&run.stderr), "");
}

/// A workbook of one sheet, with some of its XML replaced.
fn edited(rows: &str, edits: &[(&str, &str)]) -> Vec<u8> {
    let mut parts = xlsx_parts(&[("Log", rows)], false);
    for (_, xml) in &mut parts {
        *xml = edits
            .iter()
            .fold(xml.clone(), |xml, (old, new)| xml.replace(old, new));
    }
    zipped(&parts)
}

#[test]
fn a_merged_cell_belongs_to_each_of_its_rows() {
    let merged = |rows, range: &str| {
        let tail = format!("</sheetData><mergeCells><mergeCell ref='{range}'/></mergeCells>");
        edited(rows, &[("</sheetData>", &tail)])
    };
    let file = merged("Type,time\nBug,3\n,8\n,\nTask,20", "A2:A4");
    assert_eq!(times(file, plain().keep("Type", "Bug")), [3.0, 8.0]);
    let file = merged("Week,Mode,count\n1,a,5\n1,b,\n2,a,1", "C2:C3");
    refused(file, plain(), &["merged"]);
}

#[test]
fn formulas_that_were_never_calculated_are_not_zeros() {
    let stale = ("</workbook>", r#"<calcPr fullCalcOnLoad="1"/></workbook>"#);
    let (rows, zero) = ("Week,Failures\n1,9\n2,=4+1", ("<v/>", "<v>0</v>"));
    refused(edited(rows, &[zero, stale]), plain(), &["never calculated"]);
    assert_eq!(counts(edited(rows, &[zero]), plain())[1].2, 0);
    assert_eq!(
        counts(edited(rows, &[("<v/>", "<v>5</v>"), stale]), plain())[1].2,
        5
    );
    let aside = edited("Week,Failures,Share\n1,9,=1\n2,5,=2", &[zero, stale]);
    says(&read(aside, plain()), "never calculated");
}
