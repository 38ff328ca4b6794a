//! A view's charts as a file that stands alone.

use super::axis::CHARACTER_WIDTH;
use super::{
    INK, LINE, Medium, SOFT_INK, TINT, bars, colour, escape, gantt, graph, line, map, shorten,
    text, trace,
};
use crate::report::format::{money, percent};
use crate::report::{Bars, Figure, Gantt, Grid, Map, Shares, Tone, View};

const USUAL_WIDTH: f64 = 900.0;
const MARGIN: f64 = 24.0;
const LONGEST_NAME: usize = 40;

/// Its content, width and height.
type Part = (String, f64, f64);

/// `None` for a view that has only lists.
pub fn document(view: &View) -> Option<String> {
    let parts = view.figures.iter().filter_map(|figure| match figure {
        Figure::Bars(chart) => Some(of_bars(chart)),
        Figure::Line(chart) => {
            let (plot, height) = line::draw(chart, USUAL_WIDTH, Medium::File);
            Some((plot, USUAL_WIDTH, height))
        }
        Figure::Grid(grid) => Some(of_grid(grid)),
        Figure::Shares(shares) => Some(of_shares(shares)),
        Figure::Graph(chart) => Some(graph::draw(chart, Medium::File)),
        Figure::Gantt(chart) => Some(of_gantt(chart)),
        Figure::Trace(chart) => {
            let (plot, height) = trace::draw(chart, USUAL_WIDTH, Medium::File);
            Some((plot + &text((USUAL_WIDTH, 11.0), "end", &chart.title), USUAL_WIDTH, height))
        }
        Figure::Map(chart) => Some(of_map(chart)),
        Figure::Listing(_) => None,
    });
    let (mut body, mut width, mut top) = (String::new(), USUAL_WIDTH, 2.0 * MARGIN + 24.0);
    for (part, own_width, height) in parts {
        body += &format!(r#"<g transform="translate({MARGIN} {top:.0})">{part}</g>"#);
        (width, top) = (width.max(own_width), top + height + MARGIN);
    }
    let chosen =
        view.chooser.as_ref().map(|chooser| format!(": {}", chooser.options[chooser.chosen]));
    let (title, width) =
        (escape(&(view.title.clone() + &chosen.unwrap_or_default())), width + 2.0 * MARGIN);
    let note = text((MARGIN, MARGIN + 32.0), "start", &view.note);
    (!body.is_empty()).then(|| {
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{top:.0}" viewBox="0 0 {width:.0} {top:.0}" font-family="Arial, Helvetica, sans-serif" font-size="11.5" fill="{SOFT_INK}">
<title>{title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="{MARGIN}" y="{}" font-size="17" font-weight="bold" fill="{INK}">{title}</text>
{note}
{body}
</svg>
"##,
            MARGIN + 12.0
        )
    })
}

fn width_of(text: &str) -> f64 {
    CHARACTER_WIDTH * text.chars().count() as f64
}

fn block([x, y, width, height]: [f64; 4], fill: &str) -> String {
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}"/>"#
    )
}

fn of_bars(chart: &Bars) -> Part {
    let mut head = format!(
        r#"<g font-weight="bold" fill="{INK}">{}</g>"#,
        text((0.0, 10.0), "start", &chart.title)
    );
    let (mut x, mut y) = (0.0, if chart.title.is_empty() { 10.0 } else { 28.0 });
    let keys = chart.series.iter().map(|series| (&series.name, Some(series.tone)));
    for (name, tone) in keys.chain(chart.limit.iter().map(|limit| (&limit.name, None))) {
        if x + width_of(name) > USUAL_WIDTH - 20.0 {
            (x, y) = (0.0, y + 16.0);
        }
        head += &match tone {
            Some(tone) => block([x, y - 9.0, 10.0, 10.0], &colour(tone, Medium::File)),
            None => {
                block([x - 2.0, y - 5.0, 5.0, 1.5], INK) + &block([x + 6.0, y - 5.0, 5.0, 1.5], INK)
            }
        };
        head += &text((x + 15.0, y), "start", name);
        x += width_of(name) + 30.0;
    }
    let (plot, height) = bars::draw(chart, USUAL_WIDTH, Medium::File);
    (
        format!(r#"{head}<g transform="translate(0 {})">{plot}</g>"#, y + 8.0),
        USUAL_WIDTH,
        y + 8.0 + height,
    )
}

fn of_grid(grid: &Grid) -> Part {
    let cells = || grid.rows.iter().flat_map(|row| row.cells.iter().flatten());
    let widest = |texts: &mut dyn Iterator<Item = &String>| {
        texts.map(|text| width_of(&shorten(text, LONGEST_NAME))).fold(0.0, f64::max) + 12.0
    };
    let left = widest(&mut grid.rows.iter().map(|row| &row.name).chain([&grid.corner]));
    let slot =
        widest(&mut cells().flat_map(|cell| [&cell.text, &cell.detail]).chain(&grid.columns));
    let slot = slot.max((USUAL_WIDTH - left) / grid.columns.len().max(8) as f64);
    let row_height = if cells().any(|cell| !cell.detail.is_empty()) { 38.0 } else { 26.0 };
    let (width, start) =
        (left + slot * grid.columns.len() as f64, |period: usize| left + slot * period as f64);
    let centred = |period: usize, y: f64, words: &str| {
        text((start(period) + slot / 2.0, y), "middle", &shorten(words, LONGEST_NAME))
    };
    let mut part = text((0.0, 12.0), "start", &grid.corner);
    part.extend(grid.columns.iter().enumerate().map(|(period, name)| centred(period, 12.0, name)));
    for (at, row) in grid.rows.iter().enumerate() {
        let top = 20.0 + row_height * at as f64;
        part += &block([0.0, top, width, 1.0], LINE);
        part +=
            &text((0.0, top + row_height / 2.0 + 4.0), "start", &shorten(&row.name, LONGEST_NAME));
        for (period, cell) in
            row.cells.iter().enumerate().filter_map(|(at, cell)| Some((at, cell.as_ref()?)))
        {
            let (x, full) = (start(period) + 1.0, slot - 2.0);
            part += &block([x, top + 2.0, full, row_height - 3.0], TINT);
            part += &block(
                [x, top + row_height - 4.0, full * cell.fill.min(1.0), 3.0],
                &colour(Tone::Main, Medium::File),
            );
            part += &format!(r#"<g fill="{INK}">{}</g>"#, centred(period, top + 16.0, &cell.text));
            part += &centred(period, top + 29.0, &cell.detail);
        }
    }
    (part, width, 20.0 + row_height * grid.rows.len() as f64)
}

fn of_gantt(chart: &Gantt) -> Part {
    const WIDTH_PER_BAR: f64 = 30.0;
    let names: Vec<String> =
        chart.lanes.iter().map(|lane| shorten(&lane.label, LONGEST_NAME)).collect();
    let left = names.iter().map(|name| width_of(name)).fold(0.0, f64::max) + 12.0;
    let busiest = chart.bars.chunk_by(|a, b| a.lane == b.lane).map(<[_]>::len).max().unwrap_or(0);
    let (width, bottom) =
        ((USUAL_WIDTH - left).max(WIDTH_PER_BAR * busiest as f64), gantt::height(chart) + 20.0);
    let plot = gantt::draw(chart, width, Medium::File, &|_| String::new()).concat();
    let mut part = format!(r#"<g transform="translate({left:.0} 0)">{plot}</g>"#);
    for (at, name) in names.iter().enumerate() {
        part += &text((0.0, gantt::HEAD + gantt::LANE * (at as f64 + 0.5) + 4.0), "start", name);
    }
    let (keys, right) = legend(&chart.legend, (left, bottom));
    (part + &keys, right.max(left + width), bottom)
}

fn of_map(chart: &Map) -> Part {
    let (elements, height) = map::draw(chart, USUAL_WIDTH, Medium::File);
    let (keys, right) = legend(&chart.legend(), (0.0, height + 20.0));
    (
        elements.concat() + &keys + &text((0.0, 10.0), "start", &chart.title),
        right.max(USUAL_WIDTH),
        height + 20.0,
    )
}

/// In one line from this point. Also where it ends.
fn legend(keys: &[(String, Tone)], (mut x, y): (f64, f64)) -> (String, f64) {
    let mut part = String::new();
    for (name, tone) in keys {
        let name = &shorten(name, LONGEST_NAME);
        part += &(block([x, y - 9.0, 10.0, 10.0], &colour(*tone, Medium::File))
            + &text((x + 15.0, y), "start", name));
        x += width_of(name) + 30.0;
    }
    (part, x)
}

fn of_shares(shares: &Shares) -> Part {
    const ROW_HEIGHT: f64 = 26.0;
    let (parts, total) = (shares.largest_first(), shares.total());
    let left = parts.iter().map(|(name, _)| width_of(name)).fold(40.0, f64::max) + 16.0;
    let scale = (USUAL_WIDTH - left - 180.0) / parts.first().map_or(1.0, |(_, largest)| *largest);
    let figures = |y: f64, name: &str, value: f64| {
        text((0.0, y), "start", name) + &text((USUAL_WIDTH - 60.0, y), "end", &money(value))
    };
    let mut part = String::new();
    for (at, (name, value)) in parts.iter().enumerate() {
        let y = 12.0 + ROW_HEIGHT * at as f64;
        part += &block(
            [left, y - 11.0, (value * scale).max(2.0), 14.0],
            &colour(Tone::Main, Medium::File),
        );
        part += &(figures(y, name, *value)
            + &text((USUAL_WIDTH, y), "end", &percent(value / total, 1)));
    }
    let bottom = 12.0 + ROW_HEIGHT * parts.len() as f64;
    part +=
        &format!(r#"<g font-weight="bold" fill="{INK}">{}</g>"#, figures(bottom, "Total", total));
    (part, USUAL_WIDTH, bottom)
}
