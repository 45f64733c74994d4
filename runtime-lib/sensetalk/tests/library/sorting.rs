use std::cmp::Ordering;

use crate::scratch::{Scratch, check};

/// Texts with many ties and long shared starts, and numbers of every sign and size.
fn rows() -> Vec<(String, f64)> {
    let mut random = fastrand::Rng::with_seed(7);
    let parts = ["", "a", "A", "\0", "é", "É", "😀", "abcdefgh"];
    let numbers = [0.0, -1.0, 1.0, 1.0 + f64::EPSILON, -0.5, 1e15, -1e15, 256.0];
    let mut row = |_| {
        let text = (0..3).map(|_| parts[random.usize(..parts.len())]).collect();
        (text, numbers[random.usize(..numbers.len())])
    };
    (0..400).map(&mut row).collect()
}

#[test]
fn sorting_agrees_with_a_stable_comparison() {
    type Row = (String, f64);
    type Compare = fn(&Row, &Row) -> Ordering;
    let orders: [(&str, Compare); 5] = [
        ("by item 1 of each", |a, b| a.0.to_lowercase().cmp(&b.0.to_lowercase())),
        ("descending considering case by item 1 of each", |a, b| b.0.cmp(&a.0)),
        ("numerically by item 2 of each", |a, b| a.1.total_cmp(&b.1)),
        ("numerically descending by item 2 of each", |a, b| b.1.total_cmp(&a.1)),
        ("with case by [item 1 of each, item 2 of each]", |a, b| {
            (&a.0, a.1.to_string()).cmp(&(&b.0, b.1.to_string()))
        }),
    ];
    let lines = |rows: &[Row]| String::from_iter(rows.iter().map(|(a, b)| format!("{a},{b}\n")));
    for (order, compare) in orders {
        let (scratch, mut expected) = (Scratch::new().with("rows", lines(&rows())), rows());
        expected.sort_by(compare);
        scratch.output(&format!("sort the lines of file \"rows\" {order}"));
        assert!(scratch.bytes("rows") == lines(&expected).as_bytes(), "{order}");
    }
}

#[test]
fn a_shorter_list_comes_first_and_a_single_value_before_any() {
    check("put [[2, 1], 9, [2], [], 0] sorted numerically --> (0,9,(),(2),(2,1))");
}
