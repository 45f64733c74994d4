//! What the fuzz targets of the languages share.

use std::{env, fs};

use reenact_codegen::{Language, ScriptFile, Translator};

/// Takes `bytes` the whole way of a script file. What `check` accepts must become Rust.
pub fn check_and_translate(language: &str, bytes: &[u8]) {
    let language = Language::named(language).expect("a target is named after its language");
    // A folder of its own, since a script is translated with its neighbours.
    let folder = env::temp_dir().join(format!("reenact-fuzz-{}", std::process::id()));
    let name = format!("input.{}", language.extensions[0]);
    let file = ScriptFile { path: folder.join(&name), name, language, is_named: true };
    fs::create_dir_all(&folder).unwrap();
    // Some file systems flush a file that is written over.
    let _ = fs::remove_file(&file.path);
    fs::write(&file.path, bytes).unwrap();

    let mut checker = Translator::default();
    checker.check(&file);
    for diagnostic in checker.diagnostics() {
        assert!(diagnostic.to_string().contains(&diagnostic.file));
    }
    if !checker.has_errors() {
        let translation = Translator::default().translate(&file).expect("`check` accepted it");
        let parse = || syn::parse_file(&translation.rust).map(drop);
        reenact_syntax::limits::with_deep_stack(parse).expect("the translation is Rust");
    }
}
