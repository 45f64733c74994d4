//! Takes back the line breaks that make prettyplease's nested calls hard to read.
//!
//! It puts a short receiver on a line of its own, and indents every bracket of `f(g(&[` in turn.
//! This joins them as rustfmt would. Only white space and trailing commas change.

const WIDTH: usize = 100;
const STEP: usize = 4;

struct Line {
    indent: usize,
    text: String,
}

impl Line {
    fn is_comment(&self) -> bool {
        self.text.starts_with("//")
    }

    fn opens(&self) -> bool {
        !self.is_comment() && self.text.ends_with(['(', '[', '{'])
    }

    fn fits(&self, more: usize) -> bool {
        self.indent + self.text.len() + more <= WIDTH
    }

    /// Whether it ends with the context, maybe with the note of a line.
    fn ends_with_context(&self) -> bool {
        let noted =
            self.text.strip_suffix(')').map(|it| it.trim_end_matches(|c: char| c.is_ascii_digit()));
        let bare = noted.and_then(|it| it.strip_suffix(".at(").or(it.strip_suffix(".step_to(")));
        !self.is_comment()
            && bare.unwrap_or(&self.text).rsplit([' ', '(', '!', '&']).next() == Some("cx")
    }
}

pub(crate) fn tidy(text: &str) -> String {
    let line = |text: &str| Line {
        indent: text.len() - text.trim_start().len(),
        text: text.trim_start().to_owned(),
    };
    let mut lines = Vec::new();
    for line in join_receivers(text.lines().map(line).collect()) {
        match lines.last_mut() {
            Some(Line { indent, text })
                if line.text == "{"
                    && *indent == line.indent
                    && !text.starts_with("//")
                    && !text.ends_with(';') =>
            {
                text.push_str(" {");
            }
            _ if line.text.starts_with([')', ']']) => close(&mut lines, line),
            _ => lines.push(line),
        }
    }
    lines
        .iter()
        .flat_map(|line| [" ".repeat(line.indent), line.text.clone(), "\n".into()])
        .collect()
}

fn join_receivers(mut lines: Vec<Line>) -> Vec<Line> {
    let mut joined: Vec<Line> = Vec::new();
    for at in 0..lines.len() {
        let line = Line { text: std::mem::take(&mut lines[at].text), ..lines[at] };
        let rest = &mut lines[at + 1..];
        let Some(previous) =
            joined.last_mut().filter(|it| line.text.starts_with('.') && it.fits(line.text.len()))
        else {
            joined.push(line);
            continue;
        };
        let len = rest.iter().take_while(|next| line.opens() && next.indent >= line.indent).count();
        let is_long_link =
            |next: &Line| next.indent == line.indent && next.text.starts_with('.') && next.opens();
        if previous.ends_with_context() && !rest[..len].iter().any(is_long_link) {
            let shift = line.indent.saturating_sub(previous.indent);
            rest[..len].iter_mut().for_each(|next| next.indent -= shift);
            previous.text.push_str(&line.text);
        } else if !line.opens() && previous.text.starts_with(')') && previous.indent == line.indent
        {
            previous.text.push_str(&line.text);
        } else {
            joined.push(line);
        }
    }
    joined
}

/// Adds a line that closes a bracket. What the bracket holds goes on one line if it fits, or else
/// its last argument starts on the opening line.
fn close(lines: &mut Vec<Line>, mut closer: Line) {
    let opener = lines.iter().rposition(|line| line.indent <= closer.indent);
    // The arguments of a call that starts a chain come indented twice.
    if let Some(at) =
        opener.filter(|&at| lines[at].indent + STEP == closer.indent && lines[at].opens())
    {
        lines[at + 1..].iter_mut().chain([&mut closer]).for_each(|line| line.indent -= STEP);
    }
    let Some(at) = opener.filter(|&at| lines[at].indent == closer.indent && lines[at].opens())
    else {
        return lines.push(closer);
    };
    let (opener, inner) = (&lines[at], &lines[at + 1..]);
    let is_whole = |line: &&Line| {
        line.indent == closer.indent + STEP && !line.is_comment() && line.text.ends_with(',')
    };
    let whole = inner.iter().take_while(is_whole).count();
    let head =
        || inner.iter().take(whole + 1).map(|line| &*line.text).collect::<Vec<_>>().join(" ");
    if whole == inner.len() && opener.fits(head().len() + closer.text.len()) {
        let text = [head().trim_end_matches(','), &closer.text].concat();
        lines.truncate(at + 1);
        return lines[at].text.push_str(&text);
    }
    let is_one_argument = match &inner[whole..] {
        [first, middle @ .., last] => {
            first.opens() && is_whole(&last) && middle.iter().all(|line| line.indent > last.indent)
        }
        _ => false,
    };
    if !(is_one_argument && opener.text.ends_with('(') && whole <= 2 && opener.fits(head().len())) {
        return lines.push(closer);
    }
    let head = head();
    lines[at].text.push_str(&head);
    lines.drain(at + 1..=at + 1 + whole);
    lines[at + 1..].iter_mut().for_each(|line| line.indent -= STEP);
    if let Some(last) = lines.last_mut() {
        last.text.pop();
        last.text.push_str(&closer.text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_join_and_comments_stay_on_their_lines() {
        let long = "x".repeat(90);
        let loose = format!(
            "cx.at(3)\n    .show(\n        cx\n            .list(\n                &[\n                    \
             {long},\n                ],\n            )?,\n    )?;\n// cx\n    .f(\n        // g(\n        a,\n    );\n"
        );
        let expected = format!(
            "cx.at(3).show(cx.list(&[\n    {long},\n])?)?;\n// cx\n    .f(\n        // g(\n        a,\n    );\n"
        );
        assert_eq!(tidy(&loose), expected);
    }

    #[test]
    fn the_head_of_a_chain_is_indented_once() {
        let long = "x".repeat(100);
        let loose = format!("f(\n        a,\n        {long},\n    )\n    .g();\n");
        assert_eq!(tidy(&loose), format!("f(\n    a,\n    {long},\n).g();\n"));
    }
}
