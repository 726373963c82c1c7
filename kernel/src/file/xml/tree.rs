//! XML text as elements with spans. No entity of a DTD is ever read or resolved.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::file::{Span, SyntaxError, excerpt, limits};

/// Names are without their namespace prefix, except that every `xmlns:…` is named `xmlns`.
#[derive(Debug, Default)]
pub(crate) struct Element {
    pub name: String,
    /// The start tag.
    pub span: Span,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Element>,
    pub text: String,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub name: String,
    pub value: String,
    pub span: Span,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes
            .iter()
            .find(|attribute| attribute.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn children_named(&self, name: &str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The value of an attribute without blanks around it, unless it is empty.
    pub fn value(&self, name: &str) -> Option<&str> {
        Some(self.attribute(name)?.value.trim()).filter(|value| !value.is_empty())
    }
}

pub(super) fn without_prefix(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// An element named in `skipped` is left out with all that it holds, and counts towards no limit.
pub(crate) fn parse(bytes: &[u8], skipped: &[&str]) -> Result<Element, SyntaxError> {
    let text = std::str::from_utf8(bytes).map_err(|fault| {
        let at = fault.valid_up_to();
        SyntaxError::new(
            Span::new(at, at + 1),
            "the XML is not UTF-8, and declares no other encoding",
        )
    })?;
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    let (mut count, mut root) = (0, None);
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event();
        let span = Span::new(
            start,
            (reader.buffer_position() as usize).clamp(start, text.len()),
        );
        let malformed = |cause: &dyn std::fmt::Display| {
            SyntaxError::new(
                span,
                format!("the XML is malformed: {}", excerpt(&cause.to_string())),
            )
        };
        let content = match event.map_err(|cause| malformed(&cause))? {
            Event::Start(_) if root.is_some() => {
                return Err(SyntaxError::new(
                    span,
                    "the XML goes on after its root element has ended",
                ));
            }
            Event::Start(tag) if skipped.contains(&without_prefix(tag.name().into_inner())) => {
                reader
                    .read_to_end(tag.name())
                    .map_err(|cause| malformed(&cause))?;
                continue;
            }
            Event::Start(tag) => {
                count += 1;
                if open.len() == limits::XML_NESTING || count > limits::XML_ELEMENTS {
                    let message = format!(
                        "more than {} elements, or elements nested more than {} deep",
                        limits::XML_ELEMENTS,
                        limits::XML_NESTING
                    );
                    return Err(SyntaxError::limit(span, message));
                }
                open.push(element(&tag, span, text).map_err(|cause| malformed(&cause))?);
                continue;
            }
            Event::End(_) => {
                let closed = open.pop().unwrap_or_default();
                match open.last_mut() {
                    Some(parent) => parent.children.push(closed),
                    None => root = Some(closed),
                }
                continue;
            }
            Event::Text(content) if content.trim_ascii().is_empty() => continue,
            Event::Text(content) => content.xml10_content().into_owned(),
            Event::CData(content) => content.xml10_content().into_owned(),
            Event::GeneralRef(_) => quick_xml::escape::unescape(&text[span.range()])
                .map_err(|cause| malformed(&cause))?
                .into_owned(),
            Event::DocType(_) => {
                return Err(SyntaxError::new(
                    span,
                    "a DOCTYPE is refused: the format has none, and its entities are never resolved",
                ));
            }
            Event::Eof => {
                let message = "the file is cut short: it ends before its root element does";
                return root.ok_or_else(|| SyntaxError::new(span, message));
            }
            _ => continue,
        };
        open.last_mut()
            .into_iter()
            .for_each(|element| element.text.push_str(&content));
    }
}

fn element(tag: &BytesStart, span: Span, text: &str) -> Result<Element, String> {
    /// No entity has a tenth as many, and finding twins among them is quadratic.
    const MOST_ATTRIBUTES: usize = 256;
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|cause| cause.to_string())?;
        if attributes.len() == MOST_ATTRIBUTES {
            return Err(format!("more than {MOST_ATTRIBUTES} attributes"));
        }
        let name = attribute.key.into_inner();
        // The value borrows from the text, so its address tells where it lies.
        let start = attribute
            .value
            .as_ptr()
            .addr()
            .wrapping_sub(text.as_ptr().addr());
        attributes.push(Attribute {
            name: if name.starts_with("xmlns") {
                "xmlns"
            } else {
                without_prefix(name)
            }
            .to_owned(),
            span: if span.range().contains(&start) {
                Span::new(start, start + attribute.value.len())
            } else {
                span
            },
            value: attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|cause| cause.to_string())?
                .into_owned(),
        });
    }
    Ok(Element {
        name: without_prefix(tag.name().into_inner()).to_owned(),
        span,
        attributes,
        ..Element::default()
    })
}
