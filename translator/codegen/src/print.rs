//! Tokens to text, with the comments and blank lines that tokens cannot hold.
//!
//! prettyplease prints a `comment` attribute as a comment, but only in front of something. So each
//! stands on a placeholder, which is taken out of the text afterwards.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use reenact_syntax::Source;
use reenact_syntax::wording::is_invisible;

use crate::tidy::tidy;

/// A line comment. It may stand wherever a statement or an item may.
pub(crate) fn comment(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| format!(" {}", as_comment(line)));
    quote! { #(#[comment = #lines])* reenact_nothing!(); }
}

/// An empty line. Runs of them are merged, and none is kept at the start or end of a block.
pub(crate) fn blank_line() -> TokenStream {
    quote! { reenact_blank_line!(); }
}

/// A script's clause as a comment, under the comments and empty lines in front of it.
pub(crate) fn quoted_clause(remarks: &str, clause: &str) -> TokenStream {
    let mut code = TokenStream::new();
    let mut lines = remarks.split('\n').map(str::trim).enumerate().peekable();
    while let Some((index, line)) = lines.next() {
        if !line.is_empty() {
            code.extend(comment(line));
        } else if index > 0 && lines.peek().is_some() {
            code.extend(blank_line());
        }
    }
    let lines = clause.lines().map(str::trim);
    code.extend(lines.filter(|line| !matches!(*line, "" | ";")).map(comment));
    code
}

/// A call of Selescript's macro. prettyplease would print its arguments as bare tokens, so it stands
/// as a plain call of the name in quotes, which no string literal can hold.
pub(crate) fn unless_stale(arguments: &TokenStream) -> TokenStream {
    quote! { "unless_stale"(#arguments) }
}

/// Whether `tokens` hold the identifier `name`, so that an unused parameter can be marked.
pub(crate) fn mentions(tokens: &TokenStream, name: &str) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

pub(crate) fn heading(source: &Source) -> String {
    format!("Translated from {} by reenact.", source.name())
}

/// The text of a Rust file that holds `items`.
pub(crate) fn file(heading: &str, items: TokenStream) -> String {
    let file = syn::parse2(items).expect("generated tokens are a Rust file");
    let mut text = format!("//! {}\n", as_comment(heading));
    let mut is_blank_due = true;
    let printed = prettyplease::unparse(&file).replace(r#""unless_stale"("#, "unless_stale!(");
    for line in tidy(&printed).lines() {
        match line.trim() {
            "reenact_nothing!();" => {}
            "reenact_blank_line!();" => is_blank_due = true,
            trimmed => {
                if std::mem::take(&mut is_blank_due)
                    && !trimmed.starts_with('}')
                    && !text.ends_with("{\n")
                {
                    text.push('\n');
                }
                text.extend([line, "\n"]);
            }
        }
    }
    text
}

/// rustc refuses some invisible characters even in a comment, and a line end would leave it.
fn as_comment(text: &str) -> String {
    text.replace('\t', " ").replace(is_invisible, "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_stay_comments_wherever_they_stand() {
        let (hostile, blank) = (comment("/ */ \u{202e}\r}\nreenact_nothing!();"), blank_line());
        let text = file("a\nb", quote! { fn f() { #blank g(); #blank #blank #hostile #blank } });
        let expected = "//! a\u{fffd}b\n\nfn f() {\n    g();\n\n    \
                        // / */ \u{fffd}\u{fffd}}\n    // reenact_nothing!();\n}\n";
        assert_eq!(text, expected);
    }
}
