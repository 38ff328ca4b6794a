//! The hidden rows of an .xlsx workbook, of which calamine does not tell.

use super::archive::Archive;
use super::open_document::attribute;
use crate::tables::limits::MOST_ROWS;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::io::BufReader;

/// The lines, counted from 1, by the name of their sheet. calamine reports a damaged part.
pub(super) fn by_sheet(archive: &mut Archive) -> HashMap<String, Vec<u32>> {
    let (mut paths, mut sheets) = (HashMap::new(), Vec::new());
    visit(archive, "xl/_rels/workbook.xml.rels", "Relationship", |tag| {
        paths.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
    });
    visit(archive, "xl/workbook.xml", "sheet", |tag| {
        sheets.extend(
            attribute(tag, "name").zip(attribute(tag, "id").and_then(|id| paths.remove(&id))),
        );
    });
    let hidden_in = |(name, path): (String, String)| {
        let path = path.strip_prefix('/').map_or_else(|| format!("xl/{path}"), str::to_owned);
        let (mut lines, mut line) = (Vec::new(), 0_u32);
        visit(archive, &path, "row", |tag| {
            line = attribute(tag, "r")
                .and_then(|it| it.parse().ok())
                .unwrap_or(line.saturating_add(1));
            let is_hidden = attribute(tag, "hidden").is_some_and(|it| it == "1" || it == "true");
            lines.extend((is_hidden && lines.len() < MOST_ROWS).then_some(line));
        });
        (name, lines)
    };
    sheets.into_iter().map(hidden_in).collect()
}

fn visit(archive: &mut Archive, part: &str, element: &str, mut on_tag: impl FnMut(&BytesStart)) {
    let Ok(part) = archive.part(part) else { return };
    let (mut xml, mut buffer) = (Reader::from_reader(BufReader::new(part)), Vec::new());
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) if tag.local_name().as_ref() == element => {
                on_tag(&tag);
            }
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}
