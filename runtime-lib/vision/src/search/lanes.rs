//! The one step that a search is made of, in plain Rust and in vector instructions: which of 32
//! neighbouring pixels lie between two colours.

use reenact_core::{Picture, Rect};

use super::Template;
use super::scan::scan;
use crate::channels;

pub(super) const LANES: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Instructions {
    Plain,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Present),
}

impl Instructions {
    pub(super) fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(present) = avx2::Present::detect() {
            return Self::Avx2(present);
        }
        Self::Plain
    }

    pub(super) fn scan(
        self,
        screen: &Picture,
        template: &Template,
        corners: Rect,
        most: usize,
    ) -> Vec<Rect> {
        match self {
            Self::Plain => scan(screen, template, corners, most, plain),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(present) => present.scan(screen, template, corners, most),
        }
    }

    /// Lets the compiler use these instructions for the loops that are inlined into `work`.
    pub(super) fn compile_for<T>(self, work: impl FnOnce() -> T) -> T {
        match self {
            Self::Plain => work(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(present) => present.run(work),
        }
    }
}

#[inline(always)]
pub(super) fn is_between(pixel: u32, low: u32, high: u32) -> bool {
    let (pixel, low, high) = (channels(pixel), channels(low), channels(high));
    (0..4).fold(true, |is, at| is & (low[at] <= pixel[at]) & (pixel[at] <= high[at]))
}

/// Bit n of the result stands for pixel n.
#[inline(always)]
fn plain(pixels: &[u32; LANES], low: u32, high: u32) -> u32 {
    let bits = pixels.iter().enumerate();
    bits.fold(0, |mask, (lane, &pixel)| mask | u32::from(is_between(pixel, low, high)) << lane)
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{LANES, Picture, Rect, Template, scan};

    /// Proof that this processor has AVX2, which is all that the calls below need to be sound.
    #[derive(Clone, Copy, Debug)]
    pub(in crate::search) struct Present(());

    impl Present {
        pub(super) fn detect() -> Option<Self> {
            is_x86_feature_detected!("avx2").then_some(Self(()))
        }

        pub(super) fn run<T>(self, work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2")]
            fn enabled<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `self` exists only if AVX2 was detected.
            unsafe { enabled(work) }
        }

        pub(super) fn scan(
            self,
            screen: &Picture,
            template: &Template,
            corners: Rect,
            most: usize,
        ) -> Vec<Rect> {
            #[target_feature(enable = "avx2")]
            fn enabled(
                screen: &Picture,
                template: &Template,
                corners: Rect,
                most: usize,
            ) -> Vec<Rect> {
                scan(screen, template, corners, most, |pixels, low, high| {
                    between(pixels, low, high)
                })
            }
            // SAFETY: `self` exists only if AVX2 was detected.
            unsafe { enabled(screen, template, corners, most) }
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn between(pixels: &[u32; LANES], low: u32, high: u32) -> u32 {
        let (low, high) =
            (_mm256_set1_epi32(low.cast_signed()), _mm256_set1_epi32(high.cast_signed()));
        let mut mask = 0;
        for (index, &eight) in pixels.as_chunks::<8>().0.iter().enumerate() {
            let eight: __m256i = bytemuck::cast(eight);
            let clamped = _mm256_min_epu8(_mm256_max_epu8(eight, low), high);
            let unchanged = _mm256_castsi256_ps(_mm256_cmpeq_epi32(clamped, eight));
            mask |= _mm256_movemask_ps(unchanged).cast_unsigned() << (index * 8);
        }
        mask
    }
}
