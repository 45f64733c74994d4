//! The helper suites that an Eggplant suite's `SuiteInfo` file names.

use std::path::{Path, PathBuf};

use reenact_core::walk::{absolute, with_slashes};
use reenact_syntax::sensetalk::plist;
use reenact_syntax::{Diagnostic, Diagnostics, Legacy, Severity, Source};

/// The `Scripts` folder of each helper of `suite`. Nothing else of the file is kept or shown, since
/// it may hold a key.
pub(super) fn helper_folders(suite: &Path, diagnostics: &mut Diagnostics) -> Vec<PathBuf> {
    let (file, unreported) = (suite.join("SuiteInfo"), &mut Diagnostics::default());
    let Some(source) = Source::read(&file, "", Legacy::Either, unreported) else {
        return Vec::new();
    };
    let holder = suite.parent().unwrap_or(suite);
    let find = |written: String| {
        let path = written.replace('\\', "/");
        let name = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
        let given = path
            .strip_prefix("<Suite_Root>/")
            .map_or_else(|| suite.join(&path), |it| holder.join(it));
        let folders =
            [given, holder.join(&path), holder.join(name)].map(|it| absolute(&it).join("Scripts"));
        let found = folders.into_iter().find(|folder| folder.is_dir());
        if found.is_none() {
            let message = format!("the helper suite `{name}` was not found");
            let warning = Diagnostic::about_file(Severity::Warning, &with_slashes(&file), message);
            diagnostics
                .push(warning.hint("put it beside this suite, so that its scripts can be called"));
        }
        found
    };
    helper_paths(source.text()).into_iter().filter_map(find).collect()
}

/// Reads `helperSuitesInfo = ({filePath = "...";}, ...);` from an old-style property list.
fn helper_paths(text: &str) -> Vec<String> {
    let entries = plist::scalars(text).into_iter();
    let paths =
        entries.filter(|entry| entry.section == "helperSuitesInfo" && entry.key == "filePath");
    paths.map(|entry| entry.value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_only_the_helpers_paths() {
        let text = r#"{ description = "filePath = (no)"; helperSuitesInfo = (
            { filePath = "C:\\Tests (old)\\Caf\U00e9.suite"; }, {isEnabled = 1; filePath = ../Base.suite;}
        ); other = { filePath = "no"; }; }"#;
        assert_eq!(helper_paths(text), [r"C:\Tests (old)\Café.suite", "../Base.suite"]);
        assert_eq!(helper_paths("{ helperSuitesInfo = ( { filePath = "), [""; 0]);
    }
}
