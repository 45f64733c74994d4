fn main() -> Result<(), reenact_build::Error> {
    reenact_build::Suite::at("tests/scripts").prepared_by("lend_postage").write("scripts.rs")
}
