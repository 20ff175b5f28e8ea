//! One table, as different programs and countries save it.

use nhpp_io::{Decimal, Place};

use crate::{asks, plain, read, refused, says, times};

#[test]
fn the_same_times_in_many_spellings() {
    for file in [
        "time\r\n4.5\r\n1250\r\n",
        "\u{feff}TIME \r4.5\r\r  \r1250",
        "4.5\n1.25E+03\n",
        "Rig report\n\"\"\n4.5\n1250",
        "4,5\n1250\n",
        "time\n4,5\n1.250\n",
        "time\n\"4.5\"\n\"1,250\"\n",
        "Nr;Time\n1;4,5\n2;1\u{a0}250,0\n;\n",
        "time;\n4.5;\n1'250;\n",
        "sep=|\nnote|time\na,b|4.5\nc;d|1250\n",
        "time   event\n 4.5   1\n1250\t1\n",
        "| time | note |\n|---|---|\n| 4.5 | a |\n| 1250 | b |\n",
        "```csv\ntime\n4.5\n１２５０\n```\n",
        "note, time\n \"a, \"\"b\"\"\nc\", 4.5\n\"5\" screen, 1250\n",
        "Rig 3\nExported,2024-03-01\n\nid,time\n,(h)\n1,4.5\nid,time\n2,1250\nTotal,1254.5\n",
        "[Rig 3]\n# it's a \"comment\ntime,note\n4.5,\n#another\n1250,\nMade by some tool\n",
        "#,time\n#1,4.5\n#2,1250\n",
        "time,cost\n-,$\n4.5,7.5\n1250,9\n",
        ",x,\n1,4.5,\n2,1250,\n",
        ",x\n1.0,4.5\n2.0,1250\n",
        "time,event\n4.5,Ｆａｉｌ\n1250,F\n",
        "time,note\n-,-\n4.5,a\n1250,b\n",
        "Key ,Summary ,Time \nA-1,Crash in 7,4.5\nA-2,Hang in 9,1250\n",
    ] {
        assert_eq!(times(file, plain()), [4.5, 1250.0], "{file:?}");
    }
    assert_eq!(times("3, 5.5, 9\n", plain()), [3.0, 5.5, 9.0]);
}

#[test]
fn a_mark_before_three_digits_needs_evidence() {
    assert_eq!(
        times("time,event\n1.382,1\n4.124,1", plain()),
        [1.382, 4.124]
    );
    assert_eq!(times("time;n\n950;1\n1.382;2", plain()), [950.0, 1382.0]);
    assert_eq!(times("time\n950\n1,382", plain()), [950.0, 1382.0]);
    assert_eq!(times("time\n1,382\n2", plain()), [1.382, 2.0]);
    assert_eq!(
        times("system,time\nA,950\nA,\"1,382\"\nB,70", plain()),
        [950.0, 1382.0]
    );
    let open = "time;event\n1.382;1\n4.124;1";
    asks(open, plain(), "--decimal");
    assert_eq!(
        times(open, plain().decimal(Decimal::Comma)),
        [1382.0, 4124.0]
    );
    asks("1,5\n2,3\n", plain(), "--decimal");
    assert_eq!(
        times("1,5\n2,3\n", plain().decimal(Decimal::Comma)),
        [1.5, 2.3]
    );
    refused("time\n1,5\n2.5\n", plain(), &["line 3", "decimal comma"]);
}

#[test]
fn encodings_keep_names() {
    let text = "system,time\nGröße prüfen,3\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| -> Vec<u8> {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let stray = b"system,time\nGr\xc3\xb6\xc3\x9fe pr\xfcfen,3\n".to_vec();
    for file in [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        latin,
        stray,
    ] {
        assert_eq!(
            read(file, plain()).failures().systems()[0].name(),
            Some("Größe prüfen")
        );
    }
    let log = read(b"system,time\n\xc0,3\n", plain().encoding("cp1251"));
    assert_eq!(log.failures().systems()[0].name(), Some("\u{410}"));
    refused(text, plain().encoding("klingon"), &["--encoding"]);
    refused(b"\x1f\x8b\x08\0", plain(), &["gzip"]);
    refused("<html><table>", plain(), &["HTML"]);
}

#[test]
fn a_quote_never_swallows_rows() {
    refused(
        "time,note\n1,a\n2,\"b\n3,c\n",
        plain(),
        &["line 3", "never closed"],
    );
    refused(
        "time,note\n1,\"a\n2,b\n3,\"c\" d\n",
        plain(),
        &["line 2", "quote"],
    );
    refused("time,note\r1,\"a\r\nb\"\r\rx,c\r", plain(), &["line 5"]);
}

#[test]
fn every_dropped_row_is_accounted_for() {
    let file = "Report\ntime,kind\n1,a\n2,b\n3,B\n4,A\n9,c\nTotal,\n";
    let log = read(
        file,
        plain()
            .keep("KIND", "a")
            .keep("kind", "c")
            .keep("kind", "d"),
    );
    let reading = log.reading();
    let dropped: Vec<_> = reading.dropped.iter().map(|d| (d.rows, d.first)).collect();
    assert_eq!(
        dropped,
        [
            (1, Place::Line(1)),
            (2, Place::Line(4)),
            (1, Place::Line(8))
        ]
    );
    assert_eq!(reading.rows_used, 3);
    says(&log, "No row has \"d\"");
    let json = serde_json::to_value(reading).unwrap();
    assert_eq!(
        (&json["layout"], &json["end_source"]),
        (&"times".into(), &"last-failure".into())
    );

    refused(file, plain().keep("kind", "x"), &["\"x\"", "\"a\", \"b\""]);
    refused(
        "name,time\na,1\nSubtotal,1\nb,2",
        plain(),
        &["line 3", "Subtotal"],
    );
    refused("1,1\n2,1\ntime,event\n3,1", plain(), &["line 1", "header"]);
}

#[test]
fn messages_hold_no_terminal_escapes() {
    let error = refused("time\n1\n\u{1b}[2J\n", plain(), &["line 3"]);
    let log = read("time,\u{1b}[31mred\n1,a\n", plain());
    assert!(!format!("{error}{}", log.reading()).contains('\u{1b}'));
}
