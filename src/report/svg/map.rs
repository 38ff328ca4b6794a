//! A route map, drawn from the coordinates alone.

use super::axis::{CHARACTER_WIDTH, round_step};
use super::{EDGE, INK, Medium, colour, escape, shorten, text, tip};
use crate::report::format::fixed;
use crate::report::{Map, MapRoute};

const MARGIN: f64 = 22.0;
const TALLEST: f64 = 520.0;
const LONGEST_NAME: usize = 22;
/// With more places, their dots are too small for the numbers of their stops.
const MOST_NUMBERED: usize = 80;

type Point = (f64, f64);

/// The elements in an `svg` element of this width, and its height.
pub fn draw(map: &Map, width: f64, medium: Medium) -> (Vec<String>, f64) {
    let [ink, edge, paper] = match medium {
        Medium::Page => ["var(--ink)", "var(--edge)", "var(--card)"],
        Medium::File => [INK, EDGE, "#fff"],
    };
    let (points, scale, height) = projected(map, width);
    let mut drawing: Vec<String> =
        map.routes.iter().map(|route| line(route, map.hub, &points, medium)).collect();
    let mut stops = vec![None; points.len()];
    for route in &map.routes {
        route
            .stops
            .iter()
            .zip(1..)
            .for_each(|(&place, number)| stops[place] = Some((route.tone, number)));
    }
    let radius = if points.len() > MOST_NUMBERED { 3.5 } else { 8.0 };
    for (at, (place, &(x, y))) in map.places.iter().zip(&points).enumerate() {
        let mark = match stops[at] {
            _ if at == map.hub => format!(
                r#"<rect x="{:.1}" y="{:.1}" width="16" height="16" rx="3" fill="{ink}" stroke="{paper}" stroke-width="2"/>"#,
                x - 8.0,
                y - 8.0
            ),
            Some((tone, number)) => {
                let (fill, number) = (
                    colour(tone, medium),
                    if points.len() > MOST_NUMBERED { String::new() } else { format!("{number}") },
                );
                format!(
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{paper}"/><text x="{x:.1}" y="{:.1}" text-anchor="middle" style="fill:{INK};font-size:10px">{number}</text>"#,
                    y + 3.5
                )
            }
            None => format!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{paper}" stroke="{edge}" stroke-width="1.5"/>"#
            ),
        };
        drawing.push(format!("<g{}>{mark}</g>", tip(&place.tooltip, medium)));
    }
    drawing.push(format!(
        r#"<g stroke="{paper}" stroke-width="3" paint-order="stroke" pointer-events="none">{}</g>"#,
        names(map, &points, radius, width)
    ));
    if let Some(unit) = map.unit.as_ref().filter(|_| scale > 0.0) {
        let (length, decimals) = round_step(50.0 / scale, 1.0);
        drawing.push(format!(
            r#"<path fill="none" stroke="{ink}" d="M1 {}v5h{:.1}v-5"/>"#,
            height + 3.0,
            length * scale
        ));
        drawing.push(text(
            (length * scale + 8.0, height + 10.0),
            "start",
            &format!("{} {unit}", fixed(length, decimals)),
        ));
    }
    (drawing, height + 14.0)
}

/// The places in pixels, the pixels for a unit of distance, and the height.
fn projected(map: &Map, width: f64) -> (Vec<Point>, f64, f64) {
    let extent = |part: fn(Point) -> f64| {
        let values = || map.places.iter().map(|place| part(place.point));
        let least = values().fold(f64::INFINITY, f64::min);
        (least, values().fold(least, f64::max) - least)
    };
    let ((west, breadth), (south, depth)) = (extent(|it| it.0), extent(|it| it.1));
    let scale = Some(((width - 2.0 * MARGIN) / breadth).min((TALLEST - 2.0 * MARGIN) / depth))
        .filter(|it| it.is_finite())
        .unwrap_or(0.0);
    let (left, height) = ((width - scale * breadth) / 2.0, scale * depth + 2.0 * MARGIN);
    let pixels = |(x, y): Point| (left + scale * (x - west), height - MARGIN - scale * (y - south));
    (map.places.iter().map(|place| pixels(place.point)).collect(), scale, height)
}

/// The way back to the hub is dashed, which also shows the direction.
fn line(route: &MapRoute, hub: usize, points: &[Point], medium: Medium) -> String {
    let words = |&place: &usize| format!("{:.1} {:.1}", points[place].0, points[place].1);
    let out: Vec<String> = [hub].iter().chain(&route.stops).map(words).collect();
    format!(
        r#"<g class="route" fill="none" stroke="{}" stroke-linejoin="round"{}><path stroke-width="3" d="M{}"/><path stroke-width="2" stroke-dasharray="5 4" d="M{}L{}"/></g>"#,
        colour(route.tone, medium),
        tip(&route.tooltip, medium),
        out.join("L"),
        out[out.len() - 1],
        out[0],
    )
}

/// By place, the sum of the directions in which its legs lie.
fn pulls(map: &Map, points: &[Point]) -> Vec<Point> {
    let mut pulls = vec![(0.0, 0.0); points.len()];
    for route in &map.routes {
        for leg in [&[map.hub], &route.stops[..], &[map.hub]].concat().windows(2) {
            let way = (points[leg[1]].0 - points[leg[0]].0, points[leg[1]].1 - points[leg[0]].1);
            let length = way.0.hypot(way.1).max(1.0);
            for (at, sign) in [(leg[0], 1.0), (leg[1], -1.0)] {
                pulls[at] =
                    (pulls[at].0 + sign * way.0 / length, pulls[at].1 + sign * way.1 / length);
            }
        }
    }
    pulls
}

/// Each beside its place and away from its legs, if there is room. The hub's comes first.
fn names(map: &Map, points: &[Point], radius: f64, width: f64) -> String {
    let mut taken: Vec<[f64; 4]> =
        points.iter().map(|(x, y)| [x - radius, y - radius, x + radius, y + radius]).collect();
    let others = (0..points.len()).filter(|&at| at != map.hub && points.len() <= MOST_NUMBERED);
    let (mut drawing, pulls) = (String::new(), pulls(map, points));
    for at in [map.hub].into_iter().chain(others) {
        let (name, (x, y)) = (shorten(&map.places[at].name, LONGEST_NAME), points[at]);
        let length = CHARACTER_WIDTH * name.chars().count() as f64;
        let mut sides = [
            (x + 11.0, y - 6.0),
            (x - 11.0 - length, y - 6.0),
            (x - length / 2.0, y - 22.0),
            (x - length / 2.0, y + 10.0),
        ];
        let crossing = |&(left, top): &Point| {
            let way = (left + length / 2.0 - x, top + 6.0 - y);
            (way.0 * pulls[at].0 + way.1 * pulls[at].1) / way.0.hypot(way.1)
        };
        sides.sort_by(|a, b| crossing(a).total_cmp(&crossing(b)));
        let is_free = |it: &[f64; 4]| {
            it[0] >= 0.0
                && it[2] <= width
                && taken.iter().all(|other| {
                    it[0] > other[2] || it[2] < other[0] || it[1] > other[3] || it[3] < other[1]
                })
        };
        if let Some(area) = sides
            .map(|(left, top)| [left, top, left + length, top + 12.0])
            .into_iter()
            .find(is_free)
        {
            let (x, anchor) = match area[0] {
                left if left > x => (left, "start"),
                _ if area[2] < x => (area[2], "end"),
                _ => (x, "middle"),
            };
            drawing += &format!(
                r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}">{}</text>"#,
                area[3] - 2.0,
                escape(&name)
            );
            taken.push(area);
        }
    }
    drawing
}
