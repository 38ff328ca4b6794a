//! A graph as boxes in columns, each as near as it can be to those that it is linked to.

use super::axis::CHARACTER_WIDTH;
use super::{EDGE, INK, Medium, TINT, colour, escape, shorten, text};
use crate::report::Graph;

const BOX_HEIGHT: f64 = 38.0;
const ROW_HEIGHT: f64 = 48.0;
const COLUMN_GAP: f64 = 104.0;
const LONGEST_NAME: usize = 26;

/// By node, its row. Links that skip a column get a row of their own there, so that none runs
/// behind a box. These come after the nodes, and `paths` lists the stops of each link.
struct Layout {
    columns: Vec<usize>,
    rows: Vec<f64>,
    paths: Vec<Vec<usize>>,
}

impl Layout {
    fn of(graph: &Graph) -> Self {
        let mut columns: Vec<usize> = graph.nodes.iter().map(|node| node.column).collect();
        let mut passes = std::collections::HashMap::new();
        let mut paths = Vec::new();
        for link in &graph.links {
            let between = (columns[link.from] + 1..columns[link.to]).map(|column| {
                *passes.entry((link.to, column)).or_insert_with(|| {
                    columns.push(column);
                    columns.len() - 1
                })
            });
            paths.push([link.from].into_iter().chain(between).chain([link.to]).collect());
        }
        let mut layout = Self { rows: vec![0.0; columns.len()], columns, paths };
        (0..=layout.columns.iter().copied().max().unwrap_or(0))
            .for_each(|column| layout.place(column, graph.nodes.len()));
        layout
    }

    fn place(&mut self, column: usize, boxes: usize) {
        let wish = |stop: usize| {
            let before =
                self.paths.iter().flat_map(|path| path.windows(2)).filter(|pair| pair[1] == stop);
            let (sum, count) = before
                .fold((0.0, 0.0), |(sum, count), pair| (sum + self.rows[pair[0]], count + 1.0));
            (sum / f64::max(count, 1.0), stop)
        };
        let mut wishes: Vec<(f64, usize)> = (0..self.columns.len())
            .filter(|&stop| self.columns[stop] == column)
            .map(wish)
            .collect();
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut next, mut pushed) = (0.0_f64, 0.0);
        for &(wish, stop) in &wishes {
            let height = if stop < boxes { 1.0 } else { 0.3 };
            self.rows[stop] = wish.max(next + height / 2.0);
            (next, pushed) = (self.rows[stop] + height / 2.0, pushed + self.rows[stop] - wish);
        }
        let lift = wishes.first().map_or(0.0, |&(_, first)| {
            (pushed / wishes.len() as f64).min(self.rows[first] - 0.5).max(0.0)
        });
        wishes.iter().for_each(|&(_, stop)| self.rows[stop] -= lift);
    }
}

/// Its content, width and height.
pub fn draw(graph: &Graph, medium: Medium) -> (String, f64, f64) {
    let [ink, edge, tint] = match medium {
        Medium::Page => ["var(--ink)", "var(--edge)", "var(--tint)"],
        Medium::File => [INK, EDGE, TINT],
    };
    let letters = graph
        .nodes
        .iter()
        .flat_map(|node| [&node.name, &node.detail])
        .map(|text| text.chars().count())
        .max()
        .unwrap_or(0);
    let (layout, box_width) =
        (Layout::of(graph), 22.0 + CHARACTER_WIDTH * letters.clamp(8, LONGEST_NAME + 1) as f64);
    let left_middle = |stop: usize| {
        (layout.columns[stop] as f64 * (box_width + COLUMN_GAP), layout.rows[stop] * ROW_HEIGHT)
    };
    let (mut lines, mut labels, mut boxes) = (String::new(), String::new(), String::new());
    for (link, stops) in graph.links.iter().zip(&layout.paths) {
        let mut path = String::new();
        for pair in stops.windows(2) {
            let ((x, y), (next_x, next_y)) = (left_middle(pair[0]), left_middle(pair[1]));
            let (start, middle) = (x + box_width, next_x - COLUMN_GAP / 2.0);
            let step = if pair[0] == link.from { 'M' } else { 'L' };
            path += &format!(
                "{step}{start:.1} {y:.1}C{middle:.1} {y:.1} {middle:.1} {next_y:.1} {next_x:.1} {next_y:.1}"
            );
            if pair[0] == link.from && !link.label.is_empty() {
                labels += &text(
                    (start + 0.72 * COLUMN_GAP, y + 0.86 * (next_y - y) - 3.0),
                    "middle",
                    &link.label,
                );
            }
        }
        lines += &format!(r#"<path d="{path}"/>"#);
    }
    for (at, node) in graph.nodes.iter().enumerate() {
        let (x, y) = left_middle(at);
        let top = y - BOX_HEIGHT / 2.0;
        boxes += &format!(
            r#"<g data-tip="{}"><rect x="{x:.1}" y="{top:.1}" width="{box_width:.1}" height="{BOX_HEIGHT}" rx="4" fill="{tint}"/><rect x="{x:.1}" y="{top:.1}" width="4" height="{BOX_HEIGHT}" fill="{}"/><text x="{:.1}" y="{:.1}" style="fill:{ink}">{}</text>{}</g>"#,
            escape(&node.tooltip),
            colour(node.tone, medium),
            x + 12.0,
            y - 3.0,
            escape(&shorten(&node.name, LONGEST_NAME)),
            text((x + 12.0, y + 12.0), "start", &shorten(&node.detail, LONGEST_NAME)),
        );
    }
    let (width, height) = (0..layout.rows.len())
        .map(left_middle)
        .fold((0.0, 0.0), |(width, height), (x, y)| (x.max(width), y.max(height)));
    (
        format!(r#"<g fill="none" stroke="{edge}" stroke-width="1.25">{lines}</g>{labels}{boxes}"#),
        width + box_width,
        height + ROW_HEIGHT / 2.0,
    )
}
