//! Tells `reenact-cli` where this crate's sources are, so that it can carry them.

fn main() {
    // Read now, and not when this was compiled: another checkout may reuse the compiled script.
    let root = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets it, to a path in UTF-8");
    println!("cargo::metadata=root={root}");
    println!("cargo::rerun-if-changed={root}/build.rs");
}
