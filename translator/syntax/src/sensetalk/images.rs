//! Which of a suite's files an image's name means. `check` and a run must agree on this.

pub const EXTENSIONS: &[&str] = &["png", "tiff", "tif"];
/// Beside an image, with its hot spot and how it is searched for.
pub const INFO_EXTENSION: &str = "imageinfo";

/// The path without its extension, if that is an image's.
pub fn stem(path: &str) -> Option<&str> {
    let (stem, extension) = path.rsplit_once('.')?;
    EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension)).then_some(stem)
}

/// The image that `name` means among `paths`, or else every image of the folder of that name. Paths
/// start below `Images`, and case does not count.
pub fn named<'a>(name: &str, paths: impl Iterator<Item = &'a str> + Clone) -> Vec<&'a str> {
    let name = name.replace('\\', "/").to_lowercase();
    let parts = name.split('/').filter(|part| !matches!(*part, "" | "."));
    let name = Vec::from_iter(parts).join("/");
    let images = paths.filter(|path| stem(path).is_some());
    let is_it = |path: &&str| {
        let path = path.to_lowercase();
        path == name || stem(&path) == Some(&name)
    };
    let folder = name.clone() + "/";
    let in_folder = || images.clone().filter(|path| path.to_lowercase().starts_with(&folder));
    images.clone().find(is_it).map_or_else(|| in_folder().collect(), |image| vec![image])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_means_one_image_or_a_collection() {
        let paths = ["OK.imageinfo", "OK.png", "Ok/old.tiff", "Menu/Open.png", "Menu/Sub/v1.2.PNG"];
        let of = |name| named(name, paths.into_iter());
        assert_eq!(of("ok"), ["OK.png"]);
        assert_eq!(of("menu\\OPEN.png"), ["Menu/Open.png"]);
        assert_eq!(of("Menu/Sub/v1.2"), ["Menu/Sub/v1.2.PNG"]);
        assert_eq!(of("Menu/"), ["Menu/Open.png", "Menu/Sub/v1.2.PNG"]);
        assert_eq!([of("Men"), of(""), of("OK.imageinfo")].concat(), [""; 0]);
    }
}
