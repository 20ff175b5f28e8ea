//! Seeded random files.

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};
use nhpp_io::{CountDates, Counts, Options, Unit};
use nhpp_models::{Error, Failures};
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::workbooks::{ods_parts, ods_row, ods_text, xlsx, xlsx_parts, zipped};
use crate::writing::csv;
use crate::{plain, read, studies, times};

fn pick<T: Copy>(rng: &mut ChaCha8Rng, choices: &[T]) -> T {
    *choices.choose(rng).unwrap()
}

/// Any kind of system. Its times lie on a coarse grid, so that ties and shared edges are common.
fn system(rng: &mut ChaCha8Rng, step: f64) -> Result<Failures, Error> {
    let mut ticks = |most| {
        let mut ticks: Vec<u32> = (0..rng.random_range(0..most))
            .map(|_| rng.random_range(1..20))
            .collect();
        ticks.sort_unstable();
        ticks
            .into_iter()
            .map(|tick| f64::from(tick) * step)
            .collect::<Vec<f64>>()
    };
    let (exact, mut edges, gap) = (ticks(7), ticks(6), ticks(3));
    edges.dedup();
    let mut data = match rng.random_range(0..4) {
        0 => Failures::from_counts(edges.iter().map(|&end| (end, rng.random_range(0..9))))?,
        1 => Failures::none_until(20.0 * step)?,
        _ => Failures::from_times(exact)?,
    };
    for _ in 0..rng.random_range(0..4) {
        let changed = match (rng.random_range(0..5), &gap[..]) {
            (0, &[from, to]) => data.clone().unobserved(from, to),
            (1, &[start, ..]) => data.clone().started_at(start),
            (2, &[from, to]) => data.clone().with_count(from, to, rng.random_range(0..3)),
            (3, _) => data.clone().missing_first(2),
            _ => data.clone().ended_at(pick(rng, &[data.end(), 25.0 * step])),
        };
        data = changed.unwrap_or(data);
    }
    Ok(data)
}

#[test]
fn what_is_written_reads_back_the_same_in_every_format() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for case in 0..studies::cases(1500) {
        let step = pick(rng, &[1.0, 0.1, 0.125, 1.001, 1e-12, 7e14]);
        let members: Vec<_> = ["A", "pump 7", "3"]
            .into_iter()
            .filter_map(|name| Some((name, system(rng, step).ok()?)))
            .collect();
        let data = match &members[..] {
            [] => continue,
            [(_, only), ..] if case % 2 == 0 => only.clone(),
            _ => Failures::fleet(members).unwrap(),
        };
        let text = csv(&data);
        assert_eq!(read(&text, plain()).failures(), &data, "{text}");
        if case % 15 < 2 {
            assert_eq!(
                read(xlsx(&[("A", &text)]), plain()).failures(),
                &data,
                "{text}"
            );
            assert_eq!(read(json(&text), plain()).failures(), &data, "{text}");
        }
    }
}

fn json(csv: &str) -> String {
    let keys: Vec<&str> = csv.lines().next().unwrap().split(',').collect();
    let record = |line: &str| -> serde_json::Map<_, _> {
        let value = |text: &str| {
            serde_json::from_str(text).unwrap_or_else(|_| serde_json::Value::from(text))
        };
        keys.iter()
            .zip(line.split(','))
            .map(|(key, text)| (key.to_string(), value(text)))
            .collect()
    };
    serde_json::to_string(&csv.lines().skip(1).map(record).collect::<Vec<_>>()).unwrap()
}

#[test]
fn the_dialect_of_a_file_does_not_change_its_times() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for _ in 0..studies::cases(500) {
        let mut cents: Vec<u32> = (0..rng.random_range(1..12))
            .map(|_| rng.random_range(1..9_000_000))
            .collect();
        cents.sort_unstable();
        let (delimiter, end) = (
            pick(rng, &[",", ";", "\t", "|"]),
            pick(rng, &["\n", "\r\n", "\r"]),
        );
        let (decimal, group) = pick(
            rng,
            &[
                (".", ""),
                (".", ","),
                (",", ""),
                (",", "."),
                (",", "\u{202f}"),
            ],
        );
        let (quote_all, time_first) = (rng.random_bool(0.3), rng.random_bool(0.5));
        let field = |text: &str| match quote_all
            || text.contains(delimiter)
            || text.contains(['"', '\n'])
        {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text.to_owned(),
        };
        let row = |time: &str, note: &str| {
            let fields = if time_first {
                [time, note]
            } else {
                [note, time]
            };
            fields.map(field).join(delimiter) + end
        };
        let mut text = pick(rng, &["", "\u{feff}"]).to_owned()
            + pick(
                rng,
                &["", "Rig 3, second run\n\n", "# made on 2024-03-01\n"],
            );
        text += &row(pick(rng, &["time", "Time (h)", "FAILURE_TIME "]), "Note");
        for cent in &cents {
            let whole = match cent / 100 {
                whole @ ..1000 => whole.to_string(),
                whole => format!("{}{group}{:03}", whole / 1000, whole % 1000),
            };
            text += &row(
                &format!("{whole}{decimal}{:02}", cent % 100),
                pick(
                    rng,
                    &["", "a; b, c", "two\nlines", "5\" disk", "Größe", "x|y\tz"],
                ),
            );
            text += pick(rng, &["", "", "", end]);
        }
        let bytes = match rng.random_bool(0.2) {
            true => format!("\u{feff}{}", text.trim_start_matches('\u{feff}'))
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            false => text.clone().into_bytes(),
        };
        let expected: Vec<f64> = cents.iter().map(|&cent| f64::from(cent) / 100.0).collect();
        assert_eq!(times(bytes, plain()), expected, "{text}");
    }
}

#[test]
fn dates_in_any_order_and_form_give_the_same_times_or_a_question() {
    const START: i64 = 1_709_251_200;
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let mut answered = 0;
    for _ in 0..studies::cases(500) {
        let span = pick(rng, &[5, 40, 900]) * 1440;
        let mut minutes: Vec<i64> = (0..rng.random_range(2..9))
            .map(|_| rng.random_range(1..span))
            .collect();
        let pattern = pick(
            rng,
            &[
                "%Y-%m-%dT%H:%M:%S%:z",
                "%a %d %b %Y %H:%M %z",
                "%d/%b/%y %I:%M %p",
                "%m/%d/%Y %H:%M",
                "%d/%m/%y %H:%M",
                "%d.%m.%Y %H:%M",
                "%s",
            ],
        );
        minutes.shuffle(rng);
        let mut text = "Created\n".to_owned();
        for minute in &minutes {
            let offset = if pattern.ends_with('z') {
                rng.random_range(-24..28) * 1800
            } else {
                0
            };
            let zoned = Timestamp::from_second(START + 60 * minute)
                .unwrap()
                .to_zoned_datetime(TimeZone::fixed(Offset::from_seconds(offset).unwrap()));
            text += &format!("{}\n", zoned.strftime(pattern));
        }
        minutes.sort_unstable();
        let expected: Vec<f64> = minutes.iter().map(|&minute| minute as f64).collect();
        let options = plain().start("2024-03-01").unit(Unit::Minutes);
        assert_eq!(
            times(&text, options.clone().date_format(pattern)),
            expected,
            "{text}"
        );
        match nhpp_io::read_bytes(text.as_bytes(), &options) {
            Ok(log) => {
                answered += 1;
                assert_eq!(log.failures().systems()[0].times(), expected, "{text}");
                assert_eq!(
                    log.time_of(&log.date_of(expected[0]).unwrap()).unwrap(),
                    expected[0]
                );
            }
            Err(error) => assert!(
                matches!(error, nhpp_io::Error::Ambiguous { .. }),
                "{error}\n{text}"
            ),
        }
    }
    assert!(answered > studies::cases(400), "{answered}");
}

fn any_options(rng: &mut ChaCha8Rng) -> Options {
    let mut options = plain();
    for _ in 0..rng.random_range(0..3) {
        let moment = pick(
            rng,
            &[
                "0",
                "5",
                "-1",
                "1e308",
                "1e-320",
                "2024-03-03",
                "2024-03-02 12:00",
                "x",
            ],
        );
        let column = pick(rng, &["1", "2", "3", "4"]);
        options = match rng.random_range(0..20) {
            12..=17 => {
                let roles = [
                    "effort_column",
                    "system_columns",
                    "start_column",
                    "end_column",
                    "in_service_column",
                    "quantity_column",
                    "event_column",
                    "system_column",
                    "group_by",
                    "carry",
                ];
                options.with(pick(rng, &roles), column).unwrap()
            }
            18 => options
                .with(
                    "where_scope",
                    pick(rng, &["failures", "systems", "periods"]),
                )
                .unwrap()
                .group_by(column),
            19 => options.keep(column, pick(rng, &["N", "A", "1"])),
            0 => options.start(moment),
            1 => options.end(moment),
            2 => options.through(moment),
            3 => options.unobserved(moment, 9),
            4 => options.gaps(rng.random_bool(0.5)),
            5 => options.counts(pick(rng, &[Counts::Cumulative, Counts::PerInterval])),
            6 => options.count_dates(pick(rng, &[CountDates::First, CountDates::Last])),
            7 => options.missing_first(pick(rng, &[1, u64::MAX])),
            8 => options.date_format(pick(rng, &["mdy", "unix", "excel", "%Y-%m", "%", "none"])),
            9 => options.time_column(pick(rng, &["1", "2", "count"])),
            10 => options.ignore_column("1"),
            _ => options.exclude("2", "1").time_zone("America/Sao_Paulo"),
        };
    }
    options
}

#[test]
fn damaged_files_never_panic() {
    const FILES: [&str; 16] = [
        "Week,Hours,Defects,Site\n51,4,9,N\n52,0,6,N\n1,7,2,S\n3,5,1,S\n",
        "Month,Failures\nNov-23,4\nDec-23,2\nFeb-24,1\n",
        "Week ending,Defects,Site\n2024-03-04,4,N\n2024-03-11,2,S\n2024-03-25,1,N\n",
        "Hours,Failures\n0-10,4\n10-20,2\n30-40,1\n",
        "System,Event,Time,Qty\nA,S,2,\nA,F,3,2\nA,E,9,\nB,S,0,\nB,F,4,1\n",
        "Asset,Since,Date,Until\nA,2024-01-01,2024-03-01,2024-04-01\nB,2024-02-01,,2024-04-01\n",
        "{\"time\": {\"0\": 1, \"1\": 2.5}}",
        "system,start,from,time,count,event\nA,0,0,5,2,\nA,0,,7,,1\nA,0,,9,,0\nA,12,,15,,0\nB,1,,3,,1\n",
        "FN;IF;FT\n1;3,5;3,5\n2;0;3,5\n3;4;7,5\nTotal;7,5;\n",
        "T,FC,CFC\n1,1,1\n2.5,1,2\n4,1,3\n",
        "time,fault,indicator\n3,0,1\n2,2,0\n-1,0,0\n",
        "date,count\n2024-03-01,4\n2024-03-02,1\n2024-03-09,0\n",
        "system,start,date,event\nA,2024-03-01,2024-03-04,1\nA,,2024-03-05,0\n",
        "Note\tCreated\n\"a\nb\"\t18/Mar/24 12:30 AM\nc\t2024-03-02T06:00:00.5+02:00\n",
        "[{\"time\": 1, \"a\": [{\"b\": null}]}, {\"time\": 2.5}]",
        "{\"time\": [1, 2], \"count\": [3, 4]}",
    ];
    const BITS: [&str; 20] = [
        "\"",
        ",",
        ";",
        "\n",
        "\r",
        " ",
        "-",
        "0",
        "9",
        ".",
        ":",
        "é",
        "\0",
        "[",
        "}",
        "1e308",
        "99999999999",
        "# ",
        "'",
        "/",
    ];
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    let damage = |rng: &mut ChaCha8Rng, text: &str| {
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..rng.random_range(0..3) {
            let at = rng.random_range(0..bytes.len());
            let until = bytes.len().min(at + pick(rng, &[0, 1, 1, 6]));
            bytes.splice(at..until, pick(rng, &BITS).bytes());
        }
        bytes
    };
    let mut read_well = 0;
    for case in 0..studies::cases(5000) {
        let file = pick(rng, &FILES);
        let bytes = if case % 20 == 0 {
            let mut parts = match case % 40 {
                0 => xlsx_parts(&[("A", "date,count\n@45353,2\n@45354.5,1")], false),
                _ => ods_parts(&(ods_row(1, &ods_text("time")) + &ods_row(2, &ods_text("4")))),
            };
            let part = rng.random_range(0..parts.len());
            parts[part].1 = String::from_utf8_lossy(&damage(rng, &parts[part].1)).into_owned();
            zipped(&parts)
        } else {
            damage(rng, file)
        };
        match nhpp_io::read_bytes(&bytes, &any_options(rng)) {
            Ok(log) => {
                read_well += 1;
                assert_eq!(log.reading().end, log.failures().end());
                assert!(log.reading().to_string().starts_with("Read "));
            }
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
    assert!(read_well > studies::cases(500), "{read_well}");
}
