//! Zip files: workbooks, and folders of tables.

use super::raw::Room;
use super::{damaged, locked};
use crate::tables::limits::{Limits, PLAN_A_PART};
use crate::tables::{InputError, InputFile};
use std::io::{Cursor, Read};
use zip::ZipArchive;
use zip::result::ZipError;

pub(super) struct Archive<'a> {
    pub file: &'a str,
    pub names: Vec<String>,
    zip: ZipArchive<Cursor<&'a [u8]>>,
}

pub(super) enum Content {
    Excel,
    OpenDocument,
    Files,
    /// In words that fit "this is …".
    Other(&'static str),
}

impl<'a> Archive<'a> {
    /// Unpacks everything once without keeping it, since the sizes that a zip states may be false.
    pub fn open(file: &'a InputFile, room: &mut Room) -> Result<Self, InputError> {
        let refuse = |fault: ZipError| match fault {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => locked(&file.name),
            fault => damaged(&file.name, fault),
        };
        let mut zip = ZipArchive::new(Cursor::new(file.bytes.as_slice())).map_err(refuse)?;
        let mut names = Vec::new();
        let (most_unpacked, most_held) = (room.limits.unpacked_bytes(), room.limits.held_bytes());
        for at in 0..zip.len() {
            let entry = zip.by_index(at).map_err(refuse)?;
            let name = entry.name().map_err(refuse)?.into_owned();
            let left = most_unpacked - room.unpacked_bytes;
            let is_held =
                name.ends_with(".xml") && !name.contains("worksheets") && name != "content.xml";
            let most = if is_held { left.min(most_held) } else { left };
            let size = match entry.size() {
                stated if stated > most => stated,
                _ => std::io::copy(&mut entry.take(most + 1), &mut std::io::sink())
                    .map_err(|fault| damaged(&file.name, fault))?,
            };
            if size > most {
                let limit = if most < left { most_held } else { most_unpacked } >> 20;
                let cause = format!("the file unpacks to more than the limit of {limit} MB");
                return Err(room.refuse(InputError::new(&file.name, cause, PLAN_A_PART)));
            }
            room.unpacked_bytes += size;
            names.push(name);
        }
        Ok(Self { file: &file.name, names, zip })
    }

    pub fn content(&mut self) -> Content {
        let has = |name: &str| self.names.iter().any(|known| known.replace('\\', "/") == name);
        if has("xl/workbook.bin") {
            Content::Other("a binary workbook (.xlsb)")
        } else if has("word/document.xml") || has("ppt/presentation.xml") {
            Content::Other("a Word or PowerPoint document")
        } else if has("Index/Document.iwa") {
            Content::Other("a Numbers or Pages document")
        } else if has("[Content_Types].xml") || has("xl/workbook.xml") {
            Content::Excel
        } else if !has("mimetype") {
            Content::Files
        } else if self.part_mentions("mimetype", "opendocument.spreadsheet") {
            Content::OpenDocument
        } else {
            Content::Other("a text document, presentation or e-book")
        }
    }

    pub fn part(&mut self, name: &str) -> Result<impl Read, InputError> {
        self.zip.by_name(name).map_err(|fault| damaged(self.file, fault))
    }

    pub fn part_mentions(&mut self, name: &str, words: &str) -> bool {
        let mut text = String::new();
        self.part(name).is_ok_and(|mut part| part.read_to_string(&mut text).is_ok())
            && text.contains(words)
    }

    pub fn member(&mut self, at: usize, limits: Limits) -> Result<InputFile, InputError> {
        let name = format!("{}/{}", self.file, self.names[at]);
        let entry = self.zip.by_index(at).map_err(|fault| damaged(&name, fault))?;
        limits.admit(&name, entry.size())?;
        let mut bytes = Vec::new();
        let read = entry.take(limits.file_bytes() + 1).read_to_end(&mut bytes);
        read.map_err(|fault| damaged(&name, fault))?;
        Ok(InputFile::new(name, bytes))
    }
}
