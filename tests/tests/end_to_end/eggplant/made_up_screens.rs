//! Screens that no X server gives at will: a dense one, and the exact frames of an animation.

use std::sync::Arc;
use std::time::Duration;

use reenact_core::{
    Button, Console, Desktop, DesktopRequest, Job, Key, Picture, Point, Program, Result, Rgb,
    Settings, Size,
};
use reenact_sensetalk::{Dialect, evaluate_script};

use super::{RED, WHITE, cross};

/// It shows a cross, and prints where the pointer goes.
struct MadeUp {
    density: u32,
    /// The cross's left edge in each frame. It stays where the last has it.
    frames: &'static [u32],
    console: Arc<Console>,
}

impl MadeUp {
    fn open(density: u32, frames: &'static [u32], request: &DesktopRequest<'_>) -> Box<Self> {
        Box::new(Self { density, frames, console: request.console.clone() })
    }

    fn picture(&self, x: u32) -> Arc<Picture> {
        let size = Size { width: 1280 * self.density, height: 800 * self.density };
        let mut screen = Picture::filled(size, WHITE);
        screen.paste(&cross(RED, WHITE), Point { x, y: 500 });
        screen.into()
    }
}

macro_rules! unused {
    ($($method:ident($($argument:ty)?) -> $answer:ty;)*) => {$(
        fn $method(&mut self $(, _: $argument)?) -> Result<$answer> {
            panic!("the script does not use {}", stringify!($method))
        }
    )*};
}

impl Desktop for MadeUp {
    fn screen_size(&mut self) -> Result<Size> {
        Ok(Size { width: 1280, height: 800 })
    }

    fn capture(&mut self) -> Result<Arc<Picture>> {
        self.frames = &self.frames[self.frames.len() - 1..];
        Ok(self.picture(self.frames[0]))
    }

    fn glimpse(&mut self) -> Result<Option<Arc<Picture>>> {
        let is_moving = self.frames.len() > 1;
        Ok(is_moving.then(|| *self.frames.split_off_first().unwrap()).map(|x| self.picture(x)))
    }

    fn move_pointer(&mut self, to: Point) -> Result<()> {
        self.console.print(&format!("move {} {}\n", to.x, to.y))
    }

    fn close(self: Box<Self>) -> Result<()> {
        Ok(())
    }

    unused! {
        pointer() -> Point; pixel(Point) -> Rgb; wait_for_change(Duration) -> bool; click(Button) -> ();
        double_click(Button) -> (); button_down(Button) -> (); button_up(Button) -> (); scroll(i32) -> ();
        type_text(&str) -> (); press_key(Key) -> (); key_down(Key) -> (); key_up(Key) -> ();
        clipboard() -> String; set_clipboard(&str) -> ();
    }
}

fn printed(program: Program, skips_pauses: bool) -> String {
    let image: &[u8] = cross(RED, WHITE).to_png().leak();
    let program = program.carrying(vec![("0/Images/ok.png", image)].leak());
    let (console, settings) =
        (Arc::new(Console::captured()), Settings { skips_pauses, ..Settings::default() });
    let (arguments, host) = Default::default();
    Job { program, settings, arguments, console: console.clone(), host }.execute().unwrap();
    console.take().remove(0).1
}

#[test]
fn on_a_dense_display_all_coordinates_are_the_pointer_s() {
    const SCRIPT: &str = "MoveTo image: \"ok\", searchRectangle: (30, 245, 50, 265)\n\
                          put ColorAtLocation((40, 255)) && FoundImageRectangle()";
    let program = Program::new("main.script", |run| evaluate_script(run, SCRIPT, Dialect::Of2011))
        .desktop(|request| Ok(MadeUp::open(2, &[70], request)));
    assert_eq!(printed(program, false), "move 40 255\n255,0,0 (35,250,45,260)\n");
}

#[test]
fn with_pauses_off_an_image_is_taken_once_it_stands_still() {
    const SCRIPT: &str = "MoveTo \"ok\"\nput EveryImageLocation(\"ok\")";
    let program = Program::new("main.script", |run| evaluate_script(run, SCRIPT, Dialect::Of2011));
    let resting = program.desktop(|request| Ok(MadeUp::open(1, &[10, 40, 70, 70, 200], request)));
    assert_eq!(printed(resting, true), "move 80 510\n((210,510))\n");
    assert_eq!(printed(resting, false), "move 210 510\n((210,510))\n");
    let sliding = program.desktop(|request| Ok(MadeUp::open(1, &[10, 40, 70, 200], request)));
    assert_eq!(printed(sliding, true), "move 210 510\n((210,510))\n");
}
