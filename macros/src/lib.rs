//! What the macros of the `reenact` crate expand to. Use those, with its feature `macros`.
//!
//! The first token of each input is the path of that crate.

mod expand;
mod input;

use proc_macro::TokenStream;

/// Takes a language's name, then a script.
#[proc_macro]
pub fn inline(input: TokenStream) -> TokenStream {
    expand::in_crate(input, expand::inline)
}

/// Takes a script's path.
#[proc_macro]
pub fn file(input: TokenStream) -> TokenStream {
    expand::in_crate(input, expand::file)
}

/// Takes a folder's path, and maybe a function that prepares each script.
#[proc_macro]
pub fn suite(input: TokenStream) -> TokenStream {
    expand::in_crate(input, expand::suite)
}
