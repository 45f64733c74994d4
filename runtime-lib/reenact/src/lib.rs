//! Test scripts as Rust.
//!
//! The `reenact` command translates scripts into crates and binaries that stand on this library.
//! With the `macros` feature, scripts can also stand inside Rust tests:
//!
//! ```
//! let outcome = reenact::sensetalk! {
//!     put "items:" && the number of items in basket
//!     return price(the last item of basket)
//! }
//! .with("basket", ["tea", "marzipan"])
//! .function("price", |item: String| item.len() * 25)
//! .run()?;
//! assert_eq!(outcome.output(), "items: 2\n");
//! assert_eq!(outcome.value::<u32>()?, 200);
//! # Ok::<(), reenact::Failure>(())
//! ```
//!
//! | feature | gives | by default |
//! | --- | --- | --- |
//! | `sensetalk`, `vu`, `roboto`, `selescript`, `thistle` | that language | on |
//! | `desktop` | real keyboards, pointers and screens | on |
//! | `interface` | their windows, menus and controls | on |
//! | `gui` | Eggplant's commands for them, with image and text search, and Thistle's portal Desktop | on |
//! | `web` | real browsers | on |
//! | `macros` | the macros, and `host` | off |
//! | `host` | Rust's values and functions in scripts | off |
//! | `mongo` | MongoDB for Selescript's `db` | off |
//! | `csv`, `excel`, `html`, `http`, `json`, `xml` | those parts of SenseTalk's library, and Thistle's portals CSV, Excel and HTTP | off |

#[doc(hidden)]
pub mod generated;
#[cfg(feature = "host")]
mod host;
#[cfg(feature = "macros")]
mod macros;
mod script;

#[cfg(feature = "host")]
pub use host::{Arguments, Function, Module};
/// Why a script did not pass. It prints as a compiler's error does: the cause, the script's line,
/// and the calls that led there. For a script inside a Rust file, the line is that file's.
///
/// ```
/// let failure = reenact::include_script!("doc/prices.script").call("share", (9, 0)).unwrap_err();
/// assert_eq!(failure.message(), "No guests - somebody has to pay");
/// assert_eq!((failure.file(), failure.line()), (Some("doc/prices.script"), Some(4)));
/// ```
pub use reenact_core::Failure;
#[cfg(feature = "roboto")]
#[doc(hidden)]
pub use reenact_roboto as roboto;
#[cfg(feature = "selescript")]
#[doc(hidden)]
pub use reenact_selescript as selescript;
#[cfg(feature = "sensetalk")]
#[doc(hidden)]
pub use reenact_sensetalk as sensetalk;
#[cfg(feature = "thistle")]
#[doc(hidden)]
pub use reenact_thistle as thistle;
/// ```
/// let balance = reenact::Node::Tree(vec![("Pounds".to_owned(), "12.50".into())]);
/// assert!(balance.text().is_err());
/// ```
#[cfg(feature = "thistle")]
pub use reenact_thistle::portals::Node;
/// [`Script::portal`] lends one, and has an example.
///
#[cfg(feature = "thistle")]
pub use reenact_thistle::portals::Portal;
#[cfg(feature = "vu")]
#[doc(hidden)]
pub use reenact_vu as vu;
pub use script::{Outcome, Script};
