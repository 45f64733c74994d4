use fastrand::Rng;
use reenact_core::{Point, Size};

use super::*;
use crate::channels;

const WHITE: u32 = 0xffff_ffff;
const TOLERANT: Rule = Rule::TOLERANT;

fn drawn(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> u32) -> Picture {
    let pixels = (0..width * height).map(|index| pixel(index % width, index / width));
    Picture::new(Size { width, height }, pixels.collect())
}

fn cross(ink: u32, paper: u32) -> Picture {
    drawn(9, 9, |x, y| if x == 4 || y == 4 { ink } else { paper })
}

fn scene(parts: &[(Picture, u32, u32)]) -> Scene {
    let mut screen = drawn(200, 60, |_, _| WHITE);
    parts.iter().for_each(|(part, x, y)| screen.paste(part, Point { x: *x, y: *y }));
    Scene::new(screen.into())
}

fn corners(scene: &Scene, image: &Picture, rule: Rule) -> Vec<(u32, u32)> {
    let found =
        scene.find(&Template::new(image, rule).unwrap(), scene.picture.bounds(), usize::MAX);
    found.iter().map(|place| (place.left, place.top)).collect()
}

/// The rule as it is stated, with no regard for speed. Transparent pixels are skipped.
fn by_the_rule(screen: &Picture, image: &Picture, rule: Rule, area: Rect) -> Vec<Rect> {
    let side =
        if rule.is_smoothed && image.size().width.min(image.size().height) >= 3 { 3 } else { 1 };
    let mean = |picture: &Picture, x, y, channel: usize| -> u32 {
        let window = picture.rows(Rect::at(Point { x, y }, Size { width: side, height: side }));
        window.flatten().map(|&it| u32::from(channels(it)[channel])).sum::<u32>() / (side * side)
    };
    let pairs = |xs: std::ops::Range<u32>, ys: std::ops::Range<u32>| {
        ys.flat_map(move |y| xs.clone().map(move |x| (x, y)))
    };
    let mut found: Vec<Rect> = Vec::new();
    for (left, top) in pairs(area.left..area.right, area.top..area.bottom) {
        let place = Rect::at(Point { x: left, y: top }, image.size());
        let fails = |&(x, y): &(u32, u32)| {
            let differs = |it| mean(image, x, y, it).abs_diff(mean(screen, left + x, top + y, it));
            mean(image, x, y, 3) > 0
                && (0..3).any(|it| differs(it) > rule.tolerance.unwrap().into())
        };
        let windows = pairs(0..image.size().width + 1 - side, 0..image.size().height + 1 - side);
        if place.within(area) == place
            && found.iter().all(|&earlier| place.within(earlier).is_empty())
            && windows.filter(fails).count() <= rule.discrepancy as usize
        {
            found.push(place);
        }
    }
    found
}

#[test]
fn vector_and_plain_searches_both_follow_the_rule() {
    let mut with_matches = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let palette = [0; 3].map(|_| rng.u32(..) | Picture::OPAQUE);
        let (rarity, width, height) = (rng.usize(2..60), rng.u32(8..80), rng.u32(8..14));
        let screen =
            drawn(width, height, |_, _| *palette.get(rng.usize(..rarity)).unwrap_or(&WHITE));
        let size = Size { width: rng.u32(1..8), height: rng.u32(1..7) };
        let corner =
            Point { x: rng.u32(..=width - size.width), y: rng.u32(..=height - size.height) };
        let discrepancy = if rng.bool() { 0 } else { rng.u32(..6) };
        let rule = Rule { is_smoothed: rng.bool(), tolerance: Some(rng.u8(..60)), discrepancy };
        let cut = screen.cut(Rect::at(corner, size));
        let image = drawn(size.width, size.height, |x, y| match rng.u32(..30) {
            0 => cut.row(y)[x as usize] ^ rng.u32(..128) << (8 * rng.u32(..3)),
            1 if !rule.is_smoothed && x > 0 => 0,
            _ => cut.row(y)[x as usize],
        });
        let area = Rect {
            left: rng.u32(..3),
            top: rng.u32(..2),
            right: width - rng.u32(..2),
            bottom: height,
        };
        let expected = by_the_rule(&screen, &image, rule, area);
        with_matches += usize::from(!expected.is_empty());
        let template = Template::new(&image, rule).unwrap();
        for vectors in [Instructions::Plain, Instructions::best()] {
            let scene = Scene::new(screen.clone().into());
            assert_eq!(
                scene.find_with(vectors, &template, area, usize::MAX),
                expected,
                "{seed} {vectors:?}"
            );
        }
    }
    assert!((150..290).contains(&with_matches), "{with_matches}");
}

#[test]
fn a_greyed_copy_is_no_match_but_is_the_nearest_miss() {
    let scene =
        scene(&[(cross(0xff60_6060, WHITE), 120, 30), (drawn(40, 40, |_, _| 0xff80_8080), 0, 0)]);
    let image = cross(Picture::OPAQUE, WHITE);
    assert_eq!(corners(&scene, &image, TOLERANT), []);
    assert_eq!(corners(&scene, &drawn(5, 5, |_, _| 0xffff_0000), TOLERANT), []);
    let miss =
        scene.nearest_miss(&Template::new(&image, TOLERANT).unwrap(), scene.picture.bounds());
    let place = Rect { left: 120, top: 30, right: 129, bottom: 39 };
    assert_eq!(miss, Some(Miss { place, pixels: 81, failures: 17, worst: 0x60 }));
    assert_eq!(corners(&scene, &image, Rule { tolerance: Some(0x60), ..TOLERANT }), [(120, 30)]);
}

#[test]
fn a_copy_in_another_colour_is_nearer_than_a_blank_place() {
    let scene = scene(&[(drawn(40, 40, |_, _| WHITE), 0, 0), (cross(0xffff_0000, WHITE), 120, 30)]);
    let image = Template::new(&cross(Picture::OPAQUE, WHITE), TOLERANT).unwrap();
    let miss = scene.nearest_miss(&image, scene.picture.bounds()).unwrap();
    assert_eq!((miss.place.left, miss.place.top), (120, 30));
}

#[test]
fn a_transparent_background_matches_any() {
    let green = 0xff00_ff00;
    let scene = scene(&[(cross(green, 0xffff_0000), 10, 10), (cross(green, 0xff00_00ff), 50, 5)]);
    assert_eq!(corners(&scene, &cross(green, 0), TOLERANT), [(50, 5), (10, 10)]);
    assert_eq!(corners(&scene, &cross(green, 0x2000_0000), TOLERANT), [(50, 5), (10, 10)]);
    let failure = Template::new(&cross(0, 0), TOLERANT).err().unwrap();
    assert_eq!(failure.message(), "it is wholly transparent");
}

#[test]
fn a_smoothed_image_takes_its_tolerance_from_its_contrast() {
    let rule = Rule { is_smoothed: true, tolerance: None, discrepancy: 0 };
    let of = |ink| Template::new(&cross(ink, WHITE), rule).unwrap().tolerance();
    assert_eq!([of(0xff00_0000), of(0xff55_5555)], [73, 49]);
}
