//! Tells `reenact-cli` where this crate's sources are, so that it can carry them.

fn main() {
    let root = env!("CARGO_MANIFEST_DIR");
    println!("cargo::metadata=root={root}");
    println!("cargo::rerun-if-changed={root}/build.rs");
}
