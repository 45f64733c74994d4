//! Nodes to XML text that is well-formed, whatever their text holds.

use super::{Element, Node};

impl Node {
    /// With `indents`, each child of an element that holds no text has a line of its own.
    pub fn to_xml(&self, indents: bool) -> String {
        let mut out = String::new();
        let Some(document) = self.as_element().and_then(|root| root.document.as_ref()) else {
            write(&mut out, self, indents.then_some(0));
            return out;
        };
        let gap = if indents { "\n" } else { "" };
        let kind = document.detail("DocumentContentType").unwrap_or("XML").to_ascii_uppercase();
        if kind == "TEXT" {
            return self.text();
        } else if kind != "HTML" {
            out.push_str("<?xml");
            write_attribute(&mut out, "version", document.detail("Version").unwrap_or("1.0"));
            for (written, name) in [("encoding", "CharacterEncoding"), ("standalone", "Standalone")]
            {
                document.detail(name).inspect(|value| write_attribute(&mut out, written, value));
            }
            out.extend(["?>", gap]);
        }
        for node in &document.head {
            write(&mut out, node, None);
            out.push_str(gap);
        }
        write(&mut out, self, indents.then_some(0));
        for node in &document.tail {
            out.push_str(gap);
            write(&mut out, node, None);
        }
        let encoding = document.detail("CharacterEncoding").unwrap_or("UTF-8");
        if encoding.to_ascii_uppercase().starts_with("UTF") { out } else { as_ascii(&out) }
    }
}

/// Makes the text true to its declaration, whichever encoding it is then saved in.
fn as_ascii(xml: &str) -> String {
    let (mut out, mut is_in_tag, mut is_quoted) = (String::new(), false, false);
    for character in xml.chars() {
        match character {
            '<' | '>' => (is_in_tag, is_quoted) = (character == '<', false),
            '"' => is_quoted = !is_quoted,
            _ => {}
        }
        match character.is_ascii() || (is_in_tag && !is_quoted) {
            true => out.push(character),
            false => out.push_str(&format!("&#{};", u32::from(character))),
        }
    }
    out
}

fn write(out: &mut String, node: &Node, depth: Option<usize>) {
    match node {
        Node::Element(element) => write_element(out, element, depth),
        Node::Text(text) => escape(out, text, false),
        Node::Comment(text) => {
            let text = text.replace("--", "- -").replace("--", "- -");
            out.extend(["<!--", &text, if text.ends_with('-') { " -->" } else { "-->" }]);
        }
        Node::Instruction { target, data } => {
            let gap = if data.is_empty() { "" } else { " " };
            out.extend(["<?", target, gap, &data.replace("?>", "? >"), "?>"]);
        }
        Node::DocumentType(text) => out.push_str(text),
    }
}

fn write_element(out: &mut String, element: &Element, depth: Option<usize>) {
    let has_text = element.children.iter().any(|child| matches!(**child, Node::Text(_)));
    let depth = depth.filter(|_| !has_text && !element.children.is_empty());
    let new_line = |out: &mut String, depth: Option<usize>| {
        depth.inspect(|&depth| out.extend(["\n", &"    ".repeat(depth)]));
    };
    // A tree without a name is only its children.
    if element.tag.is_empty() {
        for (index, child) in element.children.iter().enumerate() {
            new_line(out, depth.filter(|_| index > 0));
            write(out, child, depth);
        }
        return;
    }
    out.extend(["<", &element.tag]);
    element.attributes.iter().for_each(|(name, value)| write_attribute(out, name, value));
    out.push('>');
    let inner = depth.map(|depth| depth + 1);
    for child in &element.children {
        new_line(out, inner);
        write(out, child, inner);
    }
    new_line(out, depth);
    out.extend(["</", &element.tag, ">"]);
}

fn write_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    escape(out, value, true);
    out.push('"');
}

fn escape(out: &mut String, text: &str, is_attribute: bool) {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' if is_attribute => out.push_str("&quot;"),
            '\n' if is_attribute => out.push_str("&#10;"),
            '\t' if is_attribute => out.push_str("&#9;"),
            '\r' => out.push_str("&#13;"),
            '\n' | '\t' => out.push(character),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(character),
        }
    }
}
