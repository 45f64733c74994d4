//! Numbers as bytes, with the most significant first.

#[derive(Clone, Copy)]
pub(super) struct Layout {
    kind: Kind,
    pub(super) size: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Signed,
    Unsigned,
    Real,
}

impl Layout {
    /// From a name such as `unsigned 16-bit integers`, `uint2` or `float`.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase().replace([' ', '-'], "");
        let number = name.trim_matches(|c: char| !c.is_ascii_digit()).parse::<usize>().ok();
        let size = if name.contains("bit") { number.map(|bits| bits / 8) } else { number };
        let (kind, usual_size) = match () {
            () if name.contains("double") => (Kind::Real, 8),
            () if name.contains("float") || name.contains("real") => (Kind::Real, 4),
            () if name.contains("unsigned") || name.starts_with("uint") => (Kind::Unsigned, 4),
            () if name.contains("int") => (Kind::Signed, 4),
            () => return None,
        };
        let size = size.unwrap_or(usual_size);
        let is_real_size = matches!(size, 4 | 8) || kind != Kind::Real;
        ((1..=8).contains(&size) && is_real_size).then_some(Self { kind, size })
    }

    pub(super) fn read(self, bytes: &[u8]) -> f64 {
        let bits = bytes.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        let unused = 64 - 8 * self.size;
        match self.kind {
            Kind::Unsigned => bits as f64,
            Kind::Signed => ((bits << unused).cast_signed() >> unused) as f64,
            Kind::Real if self.size == 4 => f32::from_bits(bits as u32).into(),
            Kind::Real => f64::from_bits(bits),
        }
    }

    /// `None` for a number that so many bits cannot hold, with a sign or without.
    pub(super) fn write(self, number: f64) -> Option<Vec<u8>> {
        let limit = 1_i128 << (8 * self.size);
        let bits = match self.kind {
            Kind::Real if self.size == 4 => (number as f32).to_bits().into(),
            Kind::Real => number.to_bits(),
            _ => Some(number as i128).filter(|it| (-limit / 2..limit).contains(it))? as u64,
        };
        Some(bits.to_be_bytes()[8 - self.size..].to_vec())
    }
}
