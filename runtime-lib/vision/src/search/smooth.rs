//! The mean of each 3x3 window, which hides how a font's edges happened to be drawn.

use reenact_core::{Picture, Size};

/// Pixel x, y of the result is the window whose top left is there. `picture` is at least 3x3.
#[inline(always)]
pub(super) fn means(picture: &Picture) -> Picture {
    let size = Size { width: picture.size().width - 2, height: picture.size().height - 2 };
    let mut pixels = vec![0u32; size.area()];
    let mut columns = vec![0u16; picture.size().width as usize * 4];
    for (y, row) in (0..).zip(pixels.chunks_exact_mut(size.width as usize)) {
        let [above, level, below] =
            [y, y + 1, y + 2].map(|y| bytemuck::cast_slice::<_, u8>(picture.row(y)));
        for (((sum, &a), &b), &c) in columns.iter_mut().zip(above).zip(level).zip(below) {
            *sum = u16::from(a) + u16::from(b) + u16::from(c);
        }
        let row = bytemuck::cast_slice_mut::<_, u8>(row).iter_mut();
        for (((mean, a), b), c) in row.zip(&columns).zip(&columns[4..]).zip(&columns[8..]) {
            *mean = ((a + b + c) / 9) as u8;
        }
    }
    Picture::new(size, pixels)
}
