//! How the matcher's time grows with the number of controls in a window.

use std::hint::black_box;
use std::rc::Rc;
use std::time::Instant;

use reenact_vu::{Case, Descriptor, Kind, Matcher, Patterns, Value, pattern};

const SIZES: [u32; 3] = [1_000, 10_000, 100_000];

fn titled(kind: Kind, title: impl Into<String>) -> Descriptor {
    Descriptor::new(kind).with('t', Value::text(title))
}

/// Buttons that all have one window, whose contents they are.
fn buttons(count: u32) -> Vec<Rc<Descriptor>> {
    let button = |number| titled(Kind::Button, format!("Button {number:06}")).with('e', true);
    let contents = Value::from_iter((0..count).map(|number| button(number).into()));
    let window = Rc::new(titled(Kind::Window, "Panel").with('k', contents));
    (0..count).map(|number| Rc::new(button(number).with('w', window.clone()))).collect()
}

fn main() {
    let listed = ["Button 000001", "Button 000999"].map(|it| titled(Kind::Button, it).into());
    let owner = Descriptor::new(Kind::Window).with('k', Value::from_iter(listed));
    let descriptors = [
        titled(Kind::Button, "Buton 999"),
        Descriptor::new(Kind::Button).with('t', pattern("Button ≈999")),
        titled(Kind::Button, "Button 000999").with('w', owner),
    ];
    let (patterns, windows) = (Patterns::new(Case::Ignored), SIZES.map(buttons));
    println!(
        "| nanoseconds a control, among | 1,000 | 10,000 | 100,000 |\n| --- | --- | --- | --- |"
    );
    for wanted in &descriptors {
        let least = |candidates: &Vec<Rc<Descriptor>>| {
            let once = |_| {
                let start = Instant::now();
                let matcher = Matcher::new(wanted, &patterns).expect("a well-formed pattern");
                assert!(!black_box(matcher.best(candidates)).is_empty());
                start.elapsed().as_secs_f64() * 1e9 / candidates.len() as f64
            };
            (0..30).map(once).fold(f64::INFINITY, f64::min)
        };
        let [small, medium, large] = windows.each_ref().map(least);
        println!("| `{wanted}` | {small:.0} | {medium:.0} | {large:.0} |");
    }
}
