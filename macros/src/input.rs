//! From a macro's tokens back to the script that its author typed.

use proc_macro::{Span, TokenStream, TokenTree};
use reenact_codegen::Source;

/// The script in a macro call, placed where it stands in the Rust file.
pub(crate) fn script(input: &TokenStream) -> syn::Result<Source> {
    let tokens: Vec<_> = input.clone().into_iter().collect();
    let Some(first) = tokens.first().map(TokenTree::span) else {
        return Ok(Source::new(Span::call_site().file(), ""));
    };
    let (text, column) = match syn::parse::<syn::LitStr>(input.clone()) {
        Ok(literal) => {
            let opening = literal.token().to_string().find('"').unwrap_or(0) + 1;
            (literal.value(), first.column() + opening)
        }
        Err(_) => (bare_text(&tokens)?, first.column()),
    };
    Ok(Source::new(first.file(), text).starting_at(first.line() as u32, column as u32))
}

/// Puts each token's own text back at its line and column. Rust's comments are left out.
fn bare_text(tokens: &[TokenTree]) -> syn::Result<String> {
    let mut pieces = Vec::new();
    tokens.iter().for_each(|token| flatten(token, &mut pieces));
    let mut text = String::new();
    let mut at = (pieces[0].line(), pieces[0].column());
    let mut last_start = None;
    for piece in pieces {
        let start = (piece.line(), piece.column());
        // A doc comment or a lifetime is several tokens over the same text.
        if last_start.replace(start) == Some(start) {
            continue;
        }
        let Some(own) = piece.source_text().filter(|_| start >= at) else {
            let message =
                "this script's text is not available: write it as a raw string, r#\"...\"#";
            return Err(syn::Error::new(piece.into(), message));
        };
        text += &"\n".repeat(start.0 - at.0);
        text += &" ".repeat(start.1 - if start.0 == at.0 { at.1 } else { 1 });
        text += &own;
        at = (piece.end().line(), piece.end().column());
    }
    Ok(text)
}

fn flatten(token: &TokenTree, pieces: &mut Vec<Span>) {
    match token {
        TokenTree::Group(group) => {
            pieces.push(group.span_open());
            group.stream().into_iter().for_each(|inner| flatten(&inner, pieces));
            pieces.push(group.span_close());
        }
        _ => pieces.push(token.span()),
    }
}

/// The last token that starts at or before a line and column, for an error to point at.
pub(crate) fn token_at(input: &TokenStream, line: u32, column: u32) -> Option<Span> {
    let mut pieces = Vec::new();
    input.clone().into_iter().for_each(|token| flatten(&token, &mut pieces));
    pieces
        .into_iter()
        .rfind(|piece| (piece.line(), piece.column()) <= (line as usize, column as usize))
}
