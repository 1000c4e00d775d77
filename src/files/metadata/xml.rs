//! Finding and changing the properties of an XMP packet. All that is not changed keeps its bytes.

use std::ops::Range;

use roxmltree::{Document, Node, ParsingOptions};

pub(super) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// The parser recurses, and hosts' stacks may be small. Real packets are about 15 elements deep.
const DEEPEST: usize = 32;
const MOST_NODES: u32 = 200_000;
/// The parser compares each attribute with the others of its element, and each name with the namespaces in force.
/// This allows about 2,800 attributes on one element; Lightroom writes a few hundred.
const MOST_COMPARISONS: usize = 1 << 23;
/// A structure's field is looked for among so many of its attributes and nodes.
const MOST_FIELDS: usize = 64;

/// An element or an attribute; XMP may state a simple property as either.
pub(super) struct Property<'a> {
    pub namespace: &'a str,
    pub name: &'a str,
    /// Empty for a structure or an array.
    pub value: &'a str,
    /// The element itself, or that of the attribute.
    pub node: Node<'a, 'a>,
    whole: Range<usize>,
    value_range: Option<Range<usize>>,
}

/// Text to put in place of a range of the packet.
pub(super) type Edit = (Range<usize>, String);

impl Property<'_> {
    pub fn is(&self, namespace: &str, name: &str) -> bool {
        self.name == name && self.namespace == namespace
    }

    pub fn number(&self) -> Option<f64> {
        self.value.trim().parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn removed(&self) -> Option<Edit> {
        Some((self.whole.clone(), String::new()))
    }

    /// `value` must need no escaping.
    pub fn set(&self, value: impl ToString) -> Option<Edit> {
        Some((self.value_range.clone()?, value.to_string()))
    }

    /// Its text in the packet, with all that it holds.
    pub fn source(&self) -> &str {
        &self.node.document().input_text()[self.whole.clone()]
    }
}

pub(super) fn parse(packet: &str) -> Option<Document<'_>> {
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    is_quick_to_parse(packet).then(|| Document::parse_with_options(packet, options).ok()).flatten()
}

fn is_quick_to_parse(mut rest: &str) -> bool {
    // For each open element, the namespaces in force.
    let (mut open, mut comparisons) = (Vec::new(), 0usize);
    while let Some((_, tag)) = rest.split_once('<') {
        let ends = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((start, end)) = ends.into_iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag[start.len()..].split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let (mut quote, mut attributes) = (None, 0usize);
        let Some(end) = tag.bytes().position(|byte| {
            match quote {
                None if matches!(byte, b'"' | b'\'') => (quote, attributes) = (Some(byte), attributes + 1),
                Some(open) if byte == open => quote = None,
                _ => {}
            }
            quote.is_none() && byte == b'>'
        }) else {
            return false;
        };
        let declared = tag[..end].matches("xmlns").take(attributes).count();
        let namespaces: usize = open.last().unwrap_or(&0) + declared;
        // An element that declares a namespace gets its own list of them all.
        let names = 1 + attributes + if declared > 0 { namespaces } else { 0 };
        comparisons = comparisons.saturating_add(names.saturating_mul(attributes + namespaces));
        match () {
            () if tag.starts_with('/') => _ = open.pop(),
            () if comparisons > MOST_COMPARISONS => return false,
            () if tag[..end].ends_with('/') => {}
            () if open.len() == DEEPEST => return false,
            () => open.push(namespaces),
        }
        rest = &tag[end..];
    }
    true
}

fn element<'a>(node: Node<'a, 'a>) -> Property<'a> {
    let text = node.first_child().filter(|child| child.is_text() && child.next_sibling().is_none());
    let name = node.tag_name();
    // Text that is partly escaped as CDATA has no range that could be replaced.
    let is_plain = |range: &Range<usize>| {
        let packet = node.document().input_text();
        packet[range.end..].starts_with("</") && !packet[range.clone()].contains('<')
    };
    Property {
        namespace: name.namespace().unwrap_or_default(),
        name: name.name(),
        value: text.and_then(|text| text.text()).unwrap_or_default(),
        node,
        whole: node.range(),
        value_range: text.map(|text| text.range()).filter(is_plain),
    }
}

fn attributes<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Property<'a>> {
    node.attributes().map(move |attribute| {
        let whole = attribute.range();
        let opening = node.document().input_text()[whole.clone()].find(['"', '\'']);
        Property {
            namespace: attribute.namespace().unwrap_or_default(),
            name: attribute.name(),
            value: attribute.value(),
            node,
            value_range: opening.map(|at| whole.start + at + 1..whole.end - 1),
            whole,
        }
    })
}

/// Every property, at any depth, in the packet's order.
pub(super) fn properties<'a>(document: &'a Document<'a>) -> impl Iterator<Item = Property<'a>> {
    let elements = document.root_element().descendants().filter(Node::is_element);
    // The root is no property, and removing it would leave no document.
    elements.flat_map(|node| std::iter::once(element(node)).chain(attributes(node))).skip(1)
}

/// A field of the structure at `node`, in any of the forms that XMP allows.
pub(super) fn field<'a>(node: Node<'a, 'a>, namespace: &str, name: &str) -> Option<Property<'a>> {
    let holder = node
        .children()
        .take(MOST_FIELDS)
        .find(|child| child.has_tag_name((RDF, "Description")))
        .unwrap_or(node);
    let children = holder.children().take(MOST_FIELDS).filter(Node::is_element).map(element);
    attributes(holder).take(MOST_FIELDS).chain(children).find(|property| property.is(namespace, name))
}

/// An edit within an earlier one's range is passed over.
pub(super) fn apply(packet: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut edited, mut done) = (String::new(), 0);
    for (range, text) in edits {
        if range.start >= done {
            edited.extend([&packet[done..range.start], &text]);
            done = range.end;
        }
    }
    edited + &packet[done..]
}

/// The packet with the edits that `decide` gives for its properties.
pub(super) fn edited(packet: &str, decide: &mut dyn FnMut(&Property) -> Option<Edit>) -> String {
    let Some(document) = parse(packet) else { return packet.to_owned() };
    apply(packet, properties(&document).filter_map(|property| decide(&property)).collect())
}

pub(super) fn escaped(text: &str) -> String {
    let printable = text
        .replace(|letter| matches!(letter, '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}'), "");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
