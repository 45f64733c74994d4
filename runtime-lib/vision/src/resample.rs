//! Bicubic resizing.

use reenact_core::{Picture, Size};

use crate::channels;

pub fn resized(picture: &Picture, size: Size) -> Picture {
    let planes = [0, 1, 2, 3].map(|channel| {
        let plane: Vec<_> = picture.pixels().iter().map(|&it| channels(it)[channel]).collect();
        resized_plane(&plane, picture.size(), size)
    });
    let pixel = |index| u32::from_le_bytes(planes.each_ref().map(|plane: &Vec<u8>| plane[index]));
    Picture::new(size, (0..size.area()).map(pixel).collect())
}

/// Resizes a picture of one byte a pixel.
pub(crate) fn resized_plane(plane: &[u8], from: Size, to: Size) -> Vec<u8> {
    let (across, width) = (weights(from.width, to.width), to.width as usize);
    let mut wide = Vec::with_capacity(width * from.height as usize);
    for row in plane.chunks_exact(from.width as usize) {
        wide.extend(across.iter().map(|(first, weights)| -> f32 {
            row[*first..]
                .iter()
                .zip(weights)
                .map(|(&value, weight)| f32::from(value) * weight)
                .sum()
        }));
    }
    let (mut result, mut sums) = (Vec::with_capacity(to.area()), vec![0.0; width]);
    for (first, weights) in weights(from.height, to.height) {
        sums.fill(0.5);
        for (row, weight) in wide[first * width..].chunks_exact(width).zip(weights) {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += value * weight);
        }
        result.extend(sums.iter().map(|&sum| sum as u8));
    }
    result
}

/// For each new pixel of a line: the first old pixel that it draws on, and the weights from there.
fn weights(from: u32, to: u32) -> Vec<(usize, Vec<f32>)> {
    let step = from as f32 / to as f32;
    // When shrinking, the kernel widens, so that no old pixel is passed over.
    let reach = step.max(1.0);
    let catmull_rom = |distance: f32| match distance.abs() {
        d @ ..1.0 => (1.5 * d - 2.5) * d * d + 1.0,
        d @ ..2.0 => ((-0.5 * d + 2.5) * d - 4.0) * d + 2.0,
        _ => 0.0,
    };
    let of_one = |new: u32| {
        let centre = (new as f32 + 0.5) * step;
        let first = (centre - 2.0 * reach + 0.5) as usize;
        let end = ((centre + 2.0 * reach + 0.5) as usize).min(from as usize);
        let raw = (first..end).map(|old| catmull_rom((old as f32 + 0.5 - centre) / reach));
        let total: f32 = raw.clone().sum();
        (first, raw.map(|weight| weight / total).collect())
    };
    (0..to).map(of_one).collect()
}
