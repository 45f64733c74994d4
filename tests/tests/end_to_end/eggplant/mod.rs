//! Eggplant's suites and commands, on pictures, real applications and VNC servers.

mod images;
mod input;
mod made_up_screens;
mod results;
mod scripted_server;
mod suites;
mod text;
mod vnc;

use reenact_core::{Picture, Point, Size};
use reenact_tests::{Folder, Ran};

const WHITE: u32 = 0xffff_ffff;
const BLACK: u32 = 0xff00_0000;
const RED: u32 = 0xffff_0000;

/// A square of 20 pixels with a thick cross on it.
fn cross(ink: u32, paper: u32) -> Picture {
    sized_cross(20, ink, paper)
}

fn sized_cross(side: u32, ink: u32, paper: u32) -> Picture {
    let is_bar = |at: u32| (side * 2 / 5..side * 3 / 5).contains(&at);
    let pixel = |at| if is_bar(at % side) || is_bar(at / side) { ink } else { paper };
    Picture::new(Size { width: side, height: side }, (0..side * side).map(pixel).collect())
}

/// A white screen of 300x200 with `parts` on it, each by its top left corner.
fn screen(parts: &[(&Picture, u32, u32)]) -> Picture {
    let mut screen = Picture::filled(Size { width: 300, height: 200 }, WHITE);
    parts.iter().for_each(|&(part, x, y)| screen.paste(part, Point { x, y }));
    screen
}

fn with_pictures(pictures: &[(&str, &Picture)]) -> Folder {
    let folder = Folder::with(&[]);
    pictures.iter().for_each(|(name, picture)| folder.write(name, picture.to_png()));
    folder
}

fn run(folder: &Folder, script: &str, flags: &[&str]) -> Ran {
    folder.write("main.script", script);
    folder.reenact(&[&["run", "main.script"], flags].concat())
}

fn dry_run(script: &str) -> Ran {
    run(&Folder::with(&[]), script, &["--target", "dry-run"])
}
