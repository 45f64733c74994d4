//! One test for each script in `tests/scripts`, which `build.rs` has translated.

fn lend_postage(script: reenact::Script) -> reenact::Script {
    script.function("postage", postage::postage)
}

include!(concat!(env!("OUT_DIR"), "/scripts.rs"));
