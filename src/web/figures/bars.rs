//! Stacked bars by period, against a limit.

use super::axis::{CHARACTER_WIDTH, Frame};
use leptos::prelude::*;
use lotwise::internal::format::amount;
use lotwise::internal::{Bars, Tone};

const PLOT_HEIGHT: f64 = 170.0;
const LONGEST_LABEL: usize = 18;

fn colour(tone: Tone) -> String {
    match tone {
        Tone::Main => "var(--main)".to_owned(),
        Tone::Second => "var(--second)".to_owned(),
        Tone::Muted => "var(--muted)".to_owned(),
        Tone::Warning => "var(--warning)".to_owned(),
        Tone::Age(age) => {
            format!("color-mix(in oklab, var(--old) {:.0}%, var(--fresh))", 100.0 * age)
        }
    }
}

pub fn draw(chart: &Bars, width: f64) -> impl IntoView + use<> {
    let width = width.max(200.0);
    let periods = 0..chart.periods.len();
    let total = |period: usize, part: fn(f64, f64) -> f64| {
        chart.series.iter().map(|series| part(series.values[period], 0.0)).sum()
    };
    let limits = chart.limit.iter().flat_map(|limit| limit.values.iter().copied());
    let high =
        periods.clone().map(|period| total(period, f64::max)).chain(limits).fold(0.0, f64::max);
    let low = periods.clone().map(|period| total(period, f64::min)).fold(0.0, f64::min);
    let frame = Frame::new(width, PLOT_HEIGHT, low, high);
    let slot = (frame.right - frame.left) / periods.len() as f64;
    let (labels, label_height) = period_labels(&chart.periods, &frame, slot);

    let limit = chart.limit.as_ref().map(|limit| {
        let steps = limit.values.iter().map(|&value| format!("V{:.1}h{slot:.2}", frame.y(value)));
        let start = limit.values.first().map_or(0.0, |&value| frame.y(value));
        view! { <path class="limit" d=format!("M{} {start:.1}{}", frame.left, steps.collect::<String>()) /> }
    });
    let hover = periods.map(|period| {
        let x = frame.left + slot * period as f64;
        view! { <rect class="hover" x=x y=frame.top width=slot height=PLOT_HEIGHT data-tip=tooltip(chart, period) /> }
    });
    let keys = chart.series.iter().map(|series| {
        view! { <li><i style:background=colour(series.tone)></i>{series.name.clone()}</li> }
    });
    let names: Vec<&str> = chart.series.iter().map(|series| series.name.as_str()).collect();
    let description = format!("{} by period, in {}: {}", chart.title, chart.unit, names.join(", "));
    view! {
        <div class="chart-head">
            {(!chart.title.is_empty()).then(|| view! { <h3>{chart.title.clone()}</h3> })}
            <ul class="legend">
                {keys.collect_view()}
                {chart.series.is_empty().then(|| view! { <li>"None in any period"</li> })}
                {chart.limit.as_ref().map(|limit| view! { <li><i class="limit"></i>{limit.name.clone()}</li> })}
            </ul>
        </div>
        <svg class="chart" role="img" tabindex="0" aria-label=description viewBox=format!("0 0 {width} {}", frame.bottom + label_height)>
            {frame.draw(&chart.unit)}
            {stacks(chart, &frame, slot)}
            {limit}
            {labels}
            {hover.collect_view()}
        </svg>
    }
}

/// One path per series, however many periods there are.
fn stacks(chart: &Bars, frame: &Frame, slot: f64) -> impl IntoView + use<> {
    let bar = (0.72 * slot).min(44.0);
    // How far each period's stack reaches so far, upwards and downwards.
    let mut reach = vec![[0.0; 2]; chart.periods.len()];
    let paths = chart.series.iter().map(|series| {
        let mut outline = String::new();
        for (period, &value) in series.values.iter().enumerate().filter(|(_, value)| **value != 0.0)
        {
            let end = &mut reach[period][usize::from(value < 0.0)];
            let (x, from, to) = (
                frame.left + slot * (period as f64 + 0.5) - bar / 2.0,
                frame.y(*end),
                frame.y(*end + value),
            );
            outline += &format!("M{x:.1} {from:.1}V{to:.1}h{bar:.2}V{from:.1}z");
            *end += value;
        }
        view! { <path class="bars" style:fill=colour(series.tone) d=outline /> }
    });
    paths.collect_view()
}

/// Level where they fit, else slanted; thinned where even that is too tight. Also their height.
fn period_labels(periods: &[String], frame: &Frame, slot: f64) -> (impl IntoView + use<>, f64) {
    let shorten = |name: &String| match name.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.clone(),
    };
    let longest =
        periods.iter().map(|name| name.chars().count().min(LONGEST_LABEL + 1)).max().unwrap_or(0);
    let length = CHARACTER_WIDTH * longest as f64;
    let is_level = length + 6.0 <= slot || longest <= 3;
    let every = (if is_level { length + 6.0 } else { 15.0 } / slot).ceil().max(1.0) as usize;
    let labels = periods.iter().enumerate().step_by(every).map(|(period, name)| {
        let (x, y) = (frame.left + slot * (period as f64 + 0.5), frame.bottom + 16.0);
        let (anchor, place) = if is_level {
            ("middle", format!("translate({x:.1} {y})"))
        } else {
            ("end", format!("translate({:.1} {}) rotate(-55)", x + 4.0, y - 6.0))
        };
        view! { <text text-anchor=anchor transform=place>{shorten(name)}</text> }
    });
    (labels.collect_view(), if is_level { 24.0 } else { 16.0 + 0.8 * length })
}

fn tooltip(chart: &Bars, period: usize) -> String {
    let series = chart
        .series
        .iter()
        .map(|series| (&series.name, series.values[period]))
        .filter(|(_, value)| *value != 0.0);
    let limit = chart.limit.iter().map(|limit| (&limit.name, limit.values[period]));
    let lines =
        series.chain(limit).map(|(name, value)| format!("\n{name}: {}", amount(value.abs())));
    format!("{} ({}){}", chart.periods[period], chart.unit, lines.collect::<String>())
}
