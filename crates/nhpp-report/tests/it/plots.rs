//! The SVG plots.

use nhpp_report::plot::{Axis, Colour, Plot, Series};
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::MARKUP;

/// The names of the elements of a well-formed document.
fn elements(svg: &str) -> Vec<String> {
    let mut reader = Reader::from_str(svg);
    let mut names = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
                names.push(format!("{:?}", tag.name()));
            }
            Event::Eof => return names,
            _ => {}
        }
    }
}

/// The path data of the last series.
fn last_path(svg: &str) -> &str {
    let (_, rest) = svg.rsplit_once("<path d=\"").unwrap();
    rest.split_once('"').unwrap().0
}

fn vertices(svg: &str) -> Vec<(f64, f64)> {
    let pairs = last_path(svg).split(['M', 'L', 'Z']);
    let pairs = pairs.filter_map(|pair| pair.split_once(' '));
    let parse = |(x, y): (&str, &str)| (x.parse().unwrap(), y.parse().unwrap());
    pairs.map(parse).collect()
}

fn attribute_of_text(svg: &str, words: &str, name: &str) -> f64 {
    let line = svg.lines().find(|l| l.contains(&format!(">{words}<")));
    let (_, rest) = line.unwrap().split_once(&format!(" {name}=\"")).unwrap();
    rest.split_once('"').unwrap().0.parse().unwrap()
}

#[test]
fn data_lie_at_their_ticks() {
    let points = [(0.0, 1.0), (20.0, 100.0), (80.0, 1e4)];
    let plot = Plot::new("").y(Axis::log(""));
    let svg = plot.series(Series::line(points)).svg();
    let drawn = vertices(&svg);
    assert_eq!(drawn[1].0, attribute_of_text(&svg, "20", "x"));
    assert!((drawn[1].1 + 4.0 - attribute_of_text(&svg, "100", "y")).abs() < 0.11);
    assert!(((drawn[2].0 - drawn[0].0) / (drawn[1].0 - drawn[0].0) - 4.0).abs() < 0.01);
    assert!(((drawn[0].1 + drawn[2].1) / 2.0 - drawn[1].1).abs() < 0.11);
    assert!(drawn[2].1 < drawn[0].1);
}

#[test]
fn steps_hold_their_level_until_the_next_point() {
    let steps = Series::steps([(0.0, 0.0), (1.0, 3.0)]);
    let drawn = vertices(&Plot::new("").series(steps).svg());
    assert_eq!(drawn.len(), 3);
    assert_eq!((drawn[1].0, drawn[1].1), (drawn[2].0, drawn[0].1));
}

#[test]
fn a_missing_value_breaks_a_line_and_an_infinite_limit_opens_a_band() {
    let heights = [1.0, 2.0, f64::NAN, 2.0, 1.0];
    let line = Series::line((0..5).map(f64::from).zip(heights));
    let svg = Plot::new("").series(line).svg();
    assert_eq!(last_path(&svg).matches('M').count(), 2);

    let band = Series::band([(0.0, 1.0, 2.0), (1.0, 0.0, f64::INFINITY)]);
    let drawn = vertices(&Plot::new("").y(Axis::log("")).series(band).svg());
    assert!(drawn[1].1 > 400.0 && drawn[2].1 < 0.0, "{drawn:?}");
}

#[test]
fn text_stays_text() {
    let with = |text: &str| {
        let plot = Plot::new(text).size(10_000, 400).y(Axis::log(text));
        plot.x(Axis::linear(text).ticks([(0.5, text)]))
            .series(Series::line([(0.0, 1.0), (1.0, 2.0)]).label(text))
            .svg()
    };
    let svg = with(&format!("{MARKUP}\u{0}\u{1b}\u{202e}"));
    assert_eq!(elements(&svg), elements(&with("plain")));
    assert!(!svg.contains(['\0', '\u{1b}', '\u{202e}']));
}

#[test]
fn a_million_points_make_a_small_file_and_keep_their_spike() {
    let points = || (0..1_000_000).map(|i| (f64::from(i), f64::from(u8::from(i == 500_123))));
    let svg = Plot::new("")
        .series(Series::points(points()))
        .series(Series::line(points()).colour(Colour::Red))
        .svg();
    assert!(svg.len() < 40_000, "{}", svg.len());
    assert!(vertices(&svg).iter().any(|point| point.1 < 50.0));
}

#[test]
fn any_values_give_a_well_formed_plot() {
    let (tiny, huge) = (5e-324, f64::MAX);
    let values = [0.0, 1.0, 1.0 + 1e-15, -3.0, tiny, 1e-12, 1e15, huge, -huge];
    let values = || values.into_iter().chain([f64::NAN, f64::INFINITY]);
    assert!(!elements(&Plot::new("").size(0, 0).svg()).is_empty());
    for (a, b) in values().flat_map(|a| values().map(move |b| (a, b))) {
        for axis in [Axis::linear("x"), Axis::log("x")] {
            let svg = Plot::new("title")
                .x(axis.clone().min(a).max(b))
                .y(axis)
                .series(Series::steps([(a, b), (b, a)]))
                .series(Series::band([(a, a, b), (b, a, b)]))
                .series(Series::vertical(a))
                .svg();
            assert!(!elements(&svg).is_empty());
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{a} {b}");
        }
    }
}
