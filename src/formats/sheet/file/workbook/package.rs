//! The zip archive of XML files that an xlsx or ods workbook is.

use std::io::{self, Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::super::limits::SheetError;
use super::unreadable;

pub(super) type Xml<'a> = quick_xml::Reader<&'a [u8]>;

pub(super) struct Package<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Package<'a> {
    /// An archive can lie about its sizes, so after those it is unpacked to nowhere, up to the `limit`.
    pub fn open(bytes: &'a [u8], limit: usize) -> Result<Self, SheetError> {
        let too_large = || SheetError::TooLarge(format!("the workbook unpacks to more than {limit} bytes"));
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        if archive.decompressed_size().is_some_and(|size| size > limit as u128) {
            return Err(too_large());
        }
        let mut left = limit as u64;
        for index in 0..archive.len() {
            let mut part = archive.by_index(index).map_err(unreadable)?.take(left + 1);
            let size = io::copy(&mut part, &mut io::sink()).map_err(unreadable)?;
            left = left.checked_sub(size).ok_or_else(too_large)?;
        }
        Ok(Self(archive))
    }

    /// None if there is no such file.
    pub fn text(&mut self, path: &str) -> Result<Option<String>, SheetError> {
        let Some(index) = self.0.index_for_name(path) else { return Ok(None) };
        let mut bytes = Vec::new();
        self.0.by_index(index).map_err(unreadable)?.read_to_end(&mut bytes).map_err(unreadable)?;
        Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
    }

    /// Calls `visit` with each element of a file that has the local `name`.
    pub fn each(&mut self, path: &str, name: &str, mut visit: impl FnMut(&BytesStart)) -> Result<(), SheetError> {
        let text = self.text(path)?.unwrap_or_default();
        let mut reader = xml_reader(&text);
        while let Some(element) = next_element(&mut reader)? {
            if element.local_name().as_ref() == name {
                visit(&element);
            }
        }
        Ok(())
    }
}

/// Gives every element a start and an end.
pub(super) fn xml_reader(text: &str) -> Xml<'_> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader
}

/// The next that starts, at any depth.
pub(super) fn next_element<'a>(xml: &mut Xml<'a>) -> Result<Option<BytesStart<'a>>, SheetError> {
    loop {
        match xml.read_event().map_err(unreadable)? {
            Event::Start(element) => return Ok(Some(element)),
            Event::Eof => return Ok(None),
            _ => {}
        }
    }
}

/// By its local name.
pub(super) fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes.with_checks(false).flatten().find(|found| found.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(Into::into)
}

pub(super) fn is_set(element: &BytesStart, name: &str) -> bool {
    attribute(element, name).is_some_and(|value| value == "1" || value == "true")
}
