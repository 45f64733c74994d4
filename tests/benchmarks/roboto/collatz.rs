//! The twin of `collatz.mmr`.

fn main() {
    let mut steps: i64 = 0;
    for start in 1..std::hint::black_box(1_000_000) {
        let mut n: i64 = start;
        while n > 1 {
            n = if n / 2 * 2 == n { n / 2 } else { 3 * n + 1 };
            steps += 1;
        }
    }
    println!("{steps}");
}
