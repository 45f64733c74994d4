//! A suite's images: finding their files, and preparing them as a search's properties say.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::rc::Rc;

use reenact_core::walk::{files_under, with_slashes};
use reenact_core::{Failure, Picture, Point, Rect, Result, Size};
use reenact_syntax::sensetalk::{images, plist};
use reenact_syntax::wording::did_you_mean;
use reenact_syntax::{Diagnostics, Legacy, Source};
use reenact_vision::{Rule, Template, file, resized};

use super::{Spot, pair};
use crate::builtins::{coordinates, take};
use crate::exception::Fault;
use crate::value::Props;
use crate::{Context, Property, Value};

/// The carried images that were decoded so far, by their suite's number and their path.
#[derive(Default)]
pub(super) struct Store(RefCell<HashMap<(usize, &'static str), Rc<Image>>>);

pub(super) struct Image {
    /// Its path below `Images`, without the extension.
    pub(super) name: String,
    pub(super) picture: Picture,
    /// What its `.imageinfo` file says.
    info: Props,
}

/// An image at one scale, ready to be searched for.
pub(super) struct Candidate {
    pub(super) image: Rc<Image>,
    pub(super) template: Template,
    pub(super) scale: f64,
    /// From the template's top left, in its pixels.
    pub(super) hot_spot: Spot,
}

impl Image {
    pub(super) fn wait(&self, cx: &Context) -> Option<f64> {
        cx.as_number(self.info.get("WaitFor")?).ok()?
    }

    fn decode(path: &str, bytes: &[u8], info: Option<Cow<'_, [u8]>>) -> Result<Self> {
        let unreported = &mut Diagnostics::default();
        let info = info.and_then(|info| Source::decode(&info, "", Legacy::Either, unreported));
        let entries = plist::scalars(info.as_ref().map_or("", Source::text));
        let info = entries.iter().map(|entry| (&*entry.key, entry.value.as_str().into())).collect();
        let name = images::stem(path).unwrap_or(path).to_owned();
        Ok(Self { name, picture: file::decode(bytes)?, info })
    }
}

impl Context<'_> {
    /// The image, or those of the collection, that `name` means in the first suite that has it.
    pub(super) fn images_named(&self, name: &str) -> Result<Vec<Rc<Image>>> {
        let suites = self.suite_folders();
        for number in 0..suites.len() {
            let carried = self.carried(number, "Images");
            let bytes_of = |path: &str| {
                carried.clone().find(|it| it.0.eq_ignore_ascii_case(path)).map(|it| it.1)
            };
            let load = |path: &'static str| {
                let (bytes, store) = (bytes_of(path).unwrap_or_default(), &self.gui().images.0);
                if let Some(known) = store.borrow().get(&(number, path)) {
                    return Ok(known.clone());
                }
                let image = Image::decode(path, bytes, bytes_of(&info_path(path)).map(Cow::from));
                let image = Rc::new(image.map_err(|cause| self.unusable(path, &cause))?);
                store.borrow_mut().insert((number, path), image.clone());
                Ok(image)
            };
            let found = images::named(name, carried.clone().map(|(path, _)| path));
            if !found.is_empty() {
                return found.into_iter().map(load).collect();
            }
        }
        // A script may name any file, or one that it has captured.
        let folders =
            suites.iter().map(|suite| suite.join("Images")).chain([self.results_folder()]);
        for folder in folders {
            let path = self.path_from(&folder, &name.into())?;
            let (top, name) = match path.strip_prefix(&folder) {
                Ok(below) => (&*folder, with_slashes(below)),
                Err(_) => (
                    path.parent().unwrap_or(&path),
                    with_slashes(Path::new(path.file_name().unwrap_or_default())),
                ),
            };
            let listing = listing(top, &name);
            let found = images::named(&name, listing.iter().map(String::as_str));
            if !found.is_empty() {
                return found
                    .into_iter()
                    .map(|path| self.read_image(top, path).map(Rc::new))
                    .collect();
            }
        }
        Ok(Vec::new())
    }

    fn read_image(&self, folder: &Path, path: &str) -> Result<Image> {
        let bytes = fs::read(folder.join(path)).map_err(|error| Failure::error(error.to_string()));
        let info = fs::read(folder.join(info_path(path))).ok().map(Cow::from);
        bytes
            .and_then(|bytes| Image::decode(path, &bytes, info))
            .map_err(|it| self.unusable(path, &it))
    }

    fn unusable(&self, path: &str, cause: &Failure) -> Failure {
        self.raise(Fault::BadImage, format!("cannot use the image {path}: {}", cause.message()))
    }

    fn required_images(&self, name: &str) -> Result<Vec<Rc<Image>>> {
        Some(self.images_named(name)?).filter(|found| !found.is_empty()).ok_or_else(|| {
            let known = self.carried(0, "Images").filter_map(|(path, _)| images::stem(path));
            let hint = did_you_mean(name, known);
            let hint =
                hint.unwrap_or_else(|| "images are PNG or TIFF files in the suite's Images".into());
            self.raise(Fault::FileNotFound, format!("there is no image \"{name}\"")).hint(hint)
        })
    }

    /// The picture for `Connect type:"screenshot"`: a file, or else one of the suite's images.
    pub(super) fn screenshot_file(&self, name: &Value) -> Result<Picture> {
        let path = self.path(name)?;
        let picture = match path.is_file() {
            true => self.read_image(Path::new(""), &path.to_string_lossy())?.picture,
            false => self.required_images(&self.written_path(name)?)?[0].picture.clone(),
        };
        Ok(Picture::new(
            picture.size(),
            picture.pixels().iter().map(|it| it | Picture::OPAQUE).collect(),
        ))
    }

    /// `given` holds the search's properties, which beat those of the image's file.
    pub(super) fn candidates(&self, name: &str, given: &Props) -> Result<Vec<Candidate>> {
        let mut images = self.required_images(name)?;
        if images.len() > 1 {
            let usual = self.global_property(Property::CollectionFilter);
            images = self.filtered(images, given.get("collectionFilter").unwrap_or(&usual))?;
        }
        let mut candidates = Vec::new();
        for image in images {
            let scales =
                given.get("scale").or(image.info.get("Scale")).cloned().unwrap_or(1.into());
            let scales = self.items(scales)?;
            if scales.len() > 1000 {
                return Err(self.bad_operand("a search takes 1000 scales at most"));
            }
            for scale in scales.iter() {
                candidates.push(self.candidate(&image, self.number(scale)?, given)?);
            }
        }
        Ok(candidates)
    }

    fn filtered(&self, mut images: Vec<Rc<Image>>, filter: &Value) -> Result<Vec<Rc<Image>>> {
        let filter = match self.resolved(filter)? {
            Value::Props(filter) => filter,
            name => Props::from_iter([("name", name)]),
        };
        let lower = |value: Option<&Value>| {
            value.map_or(Ok(String::new()), |it| self.text(it).map(|it| it.to_lowercase()))
        };
        let (name, description) = (lower(filter.get("name"))?, lower(filter.get("description"))?);
        images.retain(|image| {
            let described = lower(image.info.get("ImageDescription")).unwrap_or_default();
            image.name.to_lowercase().contains(&name) && described.contains(&description)
        });
        Ok(images)
    }

    fn candidate(&self, image: &Rc<Image>, scale: f64, given: &Props) -> Result<Candidate> {
        let whole = image.picture.bounds();
        let crop = match given.get("cropRectangle").or(image.info.get("CropRectangle")) {
            Some(crop) if let [left, top, right, bottom] = *coordinates(self, crop)? => {
                let at = |x: f64, y: f64| {
                    Rect::at(Point { x: x as u32, y: y as u32 }, Size { width: 0, height: 0 })
                };
                Some(at(left, top).and(at(right, bottom)).within(whole)).filter(|it| !it.is_empty())
            }
            _ => None,
        };
        let crop = crop.unwrap_or(whole);
        let mut picture = image.picture.cut(crop);
        let is_scaled = (scale - 1.0).abs() > 1e-9;
        if is_scaled {
            let side = |side: u32| (f64::from(side) * scale).round() as u32;
            let size = Size { width: side(crop.size().width), height: side(crop.size().height) };
            size.check_limit().map_err(|cause| {
                self.unusable(&format!("{} at scale {scale}", image.name), &cause)
            })?;
            picture = resized(&picture, size);
        }
        let rule = self.rule(&image.info, given, picture.size(), is_scaled)?;
        let prepare =
            |rule| Template::new(&picture, rule).map_err(|it| self.unusable(&image.name, &it));
        let mut template = prepare(rule)?;
        // Shrinking and smoothing can fade thin strokes until any blank patch is within the tolerance.
        let telling = (template.contrast() / 3).max(8);
        if is_scaled
            && template.contrast() > 0
            && given.get("tolerance").is_none()
            && telling < template.tolerance()
        {
            template = prepare(Rule { tolerance: Some(telling), ..rule })?;
        }
        let [x, y] = self.hot_spot(image)?;
        let hot_spot = [x - f64::from(crop.left), y - f64::from(crop.top)].map(|at| at * scale);
        Ok(Candidate { image: image.clone(), template, scale, hot_spot })
    }

    fn hot_spot(&self, image: &Image) -> Result<Spot> {
        let stored = |key, side: u32| {
            image.info.get(key).map_or(Ok((side / 2).into()), |it| self.number(it))
        };
        let size = image.picture.size();
        Ok([stored("HotSpotX", size.width)?, stored("HotSpotY", size.height)?])
    }

    fn rule(&self, info: &Props, given: &Props, size: Size, is_scaled: bool) -> Result<Rule> {
        let lower = |value: Option<&Value>| {
            self.text(value.unwrap_or(&Value::Unassigned)).map(|it| it.to_lowercase())
        };
        let kind = match (given.get("searchType"), &*lower(info.get("Precise"))?) {
            (Some(kind), _) => lower(Some(kind))?,
            (None, "1" | "yes") => "precise".to_owned(),
            (None, _) => lower(info.get("SearchAlgorithm"))?,
        };
        let (is_smoothed, usual) = match &*kind {
            "precise" => (false, Some(Property::PreciseImageTolerance)),
            "adaptive" => (true, Some(Property::AdaptiveImageTolerance)),
            _ if kind.contains("smooth") || kind == "text" => (true, None),
            // Resizing never draws an edge just as the application would.
            "" | "tolerant" | "pulsing" => (is_scaled, Some(Property::StandardImageTolerance)),
            _ => {
                let kinds = "a searchType: tolerant, precise, smoothed, adaptive or pulsing";
                return Err(self.wrong_kind(Fault::Runtime, kinds, &kind.into()));
            }
        };
        let stored = info.get("ImageTolerance").filter(|_| given.get("searchType").is_none());
        let tolerance = given.get("tolerance").or(stored).cloned();
        let tolerance = tolerance.or(usual.map(|option| self.global_property(option)));
        let tolerance = tolerance.map(|it| self.number(&it).map(|it| it as u8)).transpose()?;
        let discrepancy = match given.get("discrepancy").or(info.get("MaxIgnoredPixels")) {
            None => 0.0,
            Some(share) if let Some(percent) = self.text(share)?.trim().strip_suffix('%') => {
                self.number(&percent.into())? / 100.0 * size.area() as f64
            }
            // What `5%` evaluates to.
            Some(share) if (0.0..1.0).contains(&self.number(share)?) => {
                self.number(share)? * size.area() as f64
            }
            Some(count) => self.number(count)?,
        };
        Ok(Rule {
            is_smoothed,
            tolerance,
            discrepancy: (discrepancy as u32).min(size.area() as u32),
        })
    }

    fn first_image(&self, arguments: &[Value]) -> Result<Rc<Image>> {
        Ok(self.required_images(&self.written_path(take::<1>(arguments)[0])?)?.swap_remove(0))
    }
}

fn info_path(image: &str) -> String {
    format!("{}.{}", images::stem(image).unwrap_or(image), images::INFO_EXTENSION)
}

/// The images under those entries of `folder` that `name` could start with.
fn listing(folder: &Path, name: &str) -> Vec<String> {
    let first = name.split('/').next().unwrap_or(name).to_lowercase();
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<_> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    paths.sort();
    if let Some(inner) = paths.iter().find(|path| path.to_lowercase() == first).cloned() {
        let below = files_under(&folder.join(&inner), images::EXTENSIONS).unwrap_or_default();
        paths.extend(below.iter().map(|path| format!("{inner}/{}", with_slashes(path))));
    }
    paths
}

pub fn image_info(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let image = cx.first_image(arguments)?;
    Ok(Value::Props(Props::from_iter([
        ("imageName", image.name.as_str().into()),
        ("imageSize", image_size(cx, arguments)?),
        ("hotSpot", pair(cx.hot_spot(&image)?)),
        ("description", image.info.get("ImageDescription").cloned().unwrap_or(Value::EMPTY)),
    ])))
}

pub fn image_size(cx: &Context, arguments: &[Value]) -> Result<Value> {
    let size = cx.first_image(arguments)?.picture.size();
    Ok(pair([size.width, size.height]))
}

pub fn image_hot_spot(cx: &Context, arguments: &[Value]) -> Result<Value> {
    cx.hot_spot(&*cx.first_image(arguments)?).map(pair)
}
