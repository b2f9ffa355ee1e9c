//! The XML parts of a workbook's archive.

use std::borrow::Cow;
use std::io::BufReader;

use motorbench_runs::FileError;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::{Zip, damaged};

/// Streams a part. An empty element comes as a start and an end.
pub fn visit(
    archive: &mut Zip,
    part: &str,
    mut take: impl FnMut(Event) -> Result<(), FileError>,
) -> Result<(), FileError> {
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name(part).map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => take(event)?,
        }
        buffer.clear();
    }
}

/// Gives `take` each element of a part, with its name less the prefix.
pub fn elements(
    archive: &mut Zip,
    part: &str,
    mut take: impl FnMut(&str, &BytesStart),
) -> Result<(), FileError> {
    visit(archive, part, |event| {
        if let Event::Start(element) = event {
            take(element.local_name().as_ref(), &element);
        }
        Ok(())
    })
}

/// The first attribute of this name, with whatever prefix.
pub fn attribute<'a>(element: &'a BytesStart, name: &str) -> Option<Cow<'a, str>> {
    let mut attributes = element.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|attribute| attribute.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok()
}

pub fn number<T: std::str::FromStr>(element: &BytesStart, name: &str) -> Option<T> {
    attribute(element, name)?.trim().parse().ok()
}

pub fn flag(element: &BytesStart, name: &str) -> Option<bool> {
    attribute(element, name).map(|value| matches!(value.trim(), "1" | "true"))
}
