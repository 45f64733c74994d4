//! The twin of `congruence.mmr`.

fn main() {
    let (mut seed, mut total): (i64, i64) = (1, 0);
    for _ in 0..std::hint::black_box(100_000_000) {
        seed *= 48271;
        seed -= seed / 2_147_483_647 * 2_147_483_647;
        total += seed;
    }
    println!("{total}");
}
