//! The images and resources of an Eggplant suite, which a program has to carry.

use std::cell::OnceCell;
use std::fs;
use std::path::Path;
use std::rc::Rc;

use reenact_core::walk::{all_files_under, with_slashes};
use reenact_syntax::sensetalk::images;
use reenact_syntax::{Diagnostic, Diagnostics, Severity};

use super::suite::Suite;
use crate::language::Asset;

/// The compiler holds several copies of each file that it embeds.
const LARGEST_CARRIED: u64 = 64 * 1024 * 1024;

#[derive(Default)]
pub(super) struct Layout {
    image_paths: OnceCell<Vec<Vec<String>>>,
    images: OnceCell<Vec<Rc<Asset>>>,
    resources: OnceCell<Vec<Rc<Asset>>>,
}

/// Whether `path` lies in one of a suite's folders that are not for scripts.
pub(super) fn is_beside_scripts(path: &Path) -> bool {
    let is_one =
        |folder: &Path| ["Images", "Resources", "Results"].iter().any(|it| folder.ends_with(it));
    path.ancestors().any(|folder| is_one(folder) && folder.with_file_name("Scripts").is_dir())
}

impl Suite {
    /// The suite's own folder, then each helper suite's.
    pub(super) fn roots(&self) -> impl Iterator<Item = &Path> {
        let folders = self.folders.iter();
        folders.map(|it| it.parent().filter(|_| self.has_scripts_folder).unwrap_or(it))
    }

    /// For each suite, the paths below its `Images`.
    pub(super) fn image_paths(&self) -> &[Vec<String>] {
        self.layout.image_paths.get_or_init(|| {
            let paths = |root: &Path| all_files_under(&root.join("Images")).unwrap_or_default();
            self.roots()
                .map(|root| paths(root).iter().map(|it| with_slashes(it)).collect())
                .collect()
        })
    }

    /// An image's name can be computed, so all of them are carried.
    pub(super) fn images(&self, diagnostics: &mut Diagnostics) -> &[Rc<Asset>] {
        let is_wanted =
            |path: &str| images::stem(path).is_some() || path.ends_with(images::INFO_EXTENSION);
        self.layout.images.get_or_init(|| self.read_all("Images", is_wanted, diagnostics))
    }

    pub(super) fn resources(&self, diagnostics: &mut Diagnostics) -> &[Rc<Asset>] {
        self.layout.resources.get_or_init(|| self.read_all("Resources", |_| true, diagnostics))
    }

    fn read_all(
        &self,
        name: &str,
        is_wanted: impl Fn(&str) -> bool,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Rc<Asset>> {
        let mut leave_out = |path: &Path, cause: std::io::Error| {
            let message = format!("the program will not carry this: {cause}");
            diagnostics.push(Diagnostic::about_file(Severity::Warning, &self.shown(path), message));
        };
        let read = |path: &Path| match path.metadata()? {
            found if !found.is_file() => Err(std::io::Error::other("it is not a plain file")),
            found if found.len() > LARGEST_CARRIED => {
                Err(std::io::Error::other("it is over 64 MB"))
            }
            _ => fs::read(path),
        };
        let mut assets = Vec::new();
        let folders = self.roots().map(|root| root.join(name)).enumerate();
        for (number, folder) in folders.filter(|(_, folder)| folder.is_dir()) {
            let paths = all_files_under(&folder).map_err(|cause| leave_out(&folder, cause));
            for below in paths.unwrap_or_default().iter().filter(|it| is_wanted(&with_slashes(it)))
            {
                let (key, input) =
                    (format!("{number}/{name}/{}", with_slashes(below)), folder.join(below));
                match read(&input) {
                    Ok(bytes) => assets.push(Rc::new(Asset { key, input, bytes })),
                    Err(cause) => leave_out(&input, cause),
                }
            }
        }
        assets
    }
}
