//! Times image searches on a screenshot. `tests/bench search` runs this beside OpenCV.
//!
//! It takes a screenshot, then images that are not on it, and prints a name and milliseconds a line.

use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use reenact_core::{Picture, Point, Result, Size};
use reenact_vision::{Rule, Scene, Template, file};

const TOLERANT: Rule = Rule::TOLERANT;
const SMOOTHED: Rule = Rule { is_smoothed: true, tolerance: None, discrepancy: 0 };

fn main() -> Result<()> {
    let paths = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let pictures = paths.map(|path| file::decode(&std::fs::read(path).expect("a picture's path")));
    let pictures = pictures.collect::<Result<Vec<_>>>()?;
    let Some((screen, images)) = pictures.split_first() else {
        eprintln!("tests/bench search runs this benchmark");
        return Ok(());
    };
    let screen = Arc::new(screen.clone());
    time("plain pass", || black_box(screen.pixels()).iter().fold(0, |all, pixel| all ^ pixel));

    let (white, black) = (u32::MAX, Picture::OPAQUE);
    let speck = Picture::filled(Size { width: 1, height: 1 }, black);
    let flat = Arc::new(Picture::filled(screen.size(), white));
    for image in images {
        let size = image.size();
        search(&format!("{size} tolerant"), &screen, image, TOLERANT);
        search(&format!("{size} smoothed"), &screen, image, SMOOTHED);
        search(
            &format!("{size} with a discrepancy of 10"),
            &screen,
            image,
            Rule { discrepancy: 10, ..TOLERANT },
        );

        let blank = Picture::filled(size, white);
        let mut nearly_flat = blank.clone();
        nearly_flat.paste(&speck, Point { x: size.width - 2, y: size.height - 2 });
        search(&format!("{size} nearly flat, on a flat screen"), &flat, &nearly_flat, TOLERANT);

        // Every place holds one speck, and no probe can know where.
        let mut specked = Picture::clone(&flat);
        for y in (0..flat.size().height).step_by(size.height as usize) {
            for x in (0..flat.size().width).step_by(size.width as usize) {
                specked.paste(&speck, Point { x, y });
            }
        }
        search(&format!("{size} flat, on a specked screen"), &Arc::new(specked), &blank, TOLERANT);

        let (scene, template) = (Scene::new(screen.clone()), Template::new(image, TOLERANT)?);
        time(&format!("{size} nearest miss"), || scene.nearest_miss(&template, screen.bounds()));
    }
    Ok(())
}

/// Nothing is kept between rounds: each prepares the image, and smooths the screen, anew.
fn search(name: &str, screen: &Arc<Picture>, image: &Picture, rule: Rule) {
    time(name, || {
        let template = Template::new(image, rule).expect("a visible image");
        let found = Scene::new(screen.clone()).find(&template, screen.bounds(), 1);
        assert!(found.is_empty(), "{name}: the image must be absent");
    });
}

fn time<T>(name: &str, mut work: impl FnMut() -> T) {
    let mut round = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    };
    let best = (0..50).map(&mut round).min().unwrap_or_default();
    println!("{name}\t{}", best.as_secs_f64() * 1000.0);
}
