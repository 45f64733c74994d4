//! The macros of the `reenact` crate. Use them from there, with its feature `macros`.

mod expand;
mod input;

use proc_macro::TokenStream;

/// Translates an M.R. Roboto script, and gives it as a `reenact::Script`.
///
/// It takes one raw string, which always works, or the bare script, where Rust's lexer allows it.
#[proc_macro]
pub fn roboto(input: TokenStream) -> TokenStream {
    expand::inline("roboto", input)
}

/// Translates a SenseTalk script, and gives it as a `reenact::Script`.
///
/// It takes one raw string, which always works, or the bare script, where Rust's lexer allows it.
#[proc_macro]
pub fn sensetalk(input: TokenStream) -> TokenStream {
    expand::inline("sensetalk", input)
}

/// Translates the script at a path from the crate's root, and gives it as a `reenact::Script`.
#[proc_macro]
pub fn include_script(input: TokenStream) -> TokenStream {
    expand::file(input)
}

/// Makes one `#[test]` of each script in a folder, given by its path from the crate's root.
///
/// Subfolders become modules, and `reenact.toml` holds as it does for the command line.
#[proc_macro]
pub fn suite(input: TokenStream) -> TokenStream {
    expand::suite(input)
}
