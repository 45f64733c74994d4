//! A screen's pixels, or an image's, and rectangles of them.

use crate::{Failure, Point, Result, Rgb, Size};

const MOST_PIXELS: u64 = 100_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Picture {
    size: Size,
    pixels: Vec<u32>,
}

/// The right and bottom edges are outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    pub left: u32,
    pub top: u32,
    pub right: u32,
    pub bottom: u32,
}

impl Size {
    /// Refuses a size before the memory for it is taken.
    pub fn check_limit(self) -> Result<()> {
        match u64::from(self.width) * u64::from(self.height) {
            1..=MOST_PIXELS => Ok(()),
            0 => Err(Failure::error("it has no pixels")),
            _ => Err(Failure::error(format!("it is {self}, and the limit is 100 megapixels"))),
        }
    }

    pub fn area(self) -> usize {
        self.width as usize * self.height as usize
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl Picture {
    /// The alpha of every pixel of a screen.
    pub const OPAQUE: u32 = 0xff00_0000;

    /// `pixels` are `0xAARRGGBB`, row by row.
    pub fn new(size: Size, pixels: Vec<u32>) -> Self {
        assert_eq!(size.area(), pixels.len(), "a picture of {size} has that many pixels");
        Self { size, pixels }
    }

    pub fn filled(size: Size, pixel: u32) -> Self {
        Self::new(size, vec![pixel; size.area()])
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn bounds(&self) -> Rect {
        Rect::at(Point::default(), self.size)
    }

    pub fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    #[inline]
    pub fn row(&self, y: u32) -> &[u32] {
        &self.pixels[y as usize * self.size.width as usize..][..self.size.width as usize]
    }

    pub fn color(&self, at: Point) -> Option<Rgb> {
        self.bounds().contains(at).then(|| Rgb(self.row(at.y)[at.x as usize] & !Self::OPAQUE))
    }

    /// The rows of `area`, which must lie inside the picture.
    pub fn rows(&self, area: Rect) -> impl Iterator<Item = &[u32]> {
        (area.top..area.bottom).map(move |y| &self.row(y)[area.left as usize..area.right as usize])
    }

    pub fn rows_mut(&mut self, area: Rect) -> impl Iterator<Item = &mut [u32]> {
        let rows = self.pixels.chunks_exact_mut(self.size.width.max(1) as usize);
        let rows = rows.skip(area.top as usize).take(area.size().height as usize);
        rows.map(move |row| &mut row[area.left as usize..area.right as usize])
    }

    /// The part of the picture that lies in `area`.
    pub fn cut(&self, area: Rect) -> Self {
        let area = area.within(self.bounds());
        Self::new(area.size(), Vec::from_iter(self.rows(area)).concat())
    }

    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Vec<u8> {
        let (Size { width, height }, mut bytes) = (self.size, Vec::new());
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        let rgba = Vec::from_iter(self.pixels.iter().map(|it| it.rotate_left(8).to_be_bytes()));
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(rgba.as_flattened())?;
            writer.finish()
        });
        written.map(|()| bytes).expect("a picture with pixels can be written to memory")
    }

    /// Copies `part` in with its top left at `corner`. It must fit.
    pub fn paste(&mut self, part: &Self, corner: Point) {
        let rows = self.rows_mut(Rect::at(corner, part.size)).zip(part.rows(part.bounds()));
        rows.for_each(|(row, from)| row.copy_from_slice(from));
    }
}

impl Rect {
    pub fn at(corner: Point, size: Size) -> Self {
        let Point { x: left, y: top } = corner;
        Self { left, top, right: left + size.width, bottom: top + size.height }
    }

    pub fn corner(self) -> Point {
        Point { x: self.left, y: self.top }
    }

    /// Rounded down.
    pub fn centre(self) -> Point {
        Point { x: self.left.midpoint(self.right), y: self.top.midpoint(self.bottom) }
    }

    pub fn size(self) -> Size {
        Size { width: self.right - self.left, height: self.bottom - self.top }
    }

    pub fn is_empty(self) -> bool {
        self.size().area() == 0
    }

    pub fn contains(self, point: Point) -> bool {
        (self.left..self.right).contains(&point.x) && (self.top..self.bottom).contains(&point.y)
    }

    /// The part that lies in `outer`, which may be empty.
    pub fn within(self, outer: Self) -> Self {
        let x = |x: u32| x.clamp(outer.left, outer.right);
        let y = |y: u32| y.clamp(outer.top, outer.bottom);
        Self { left: x(self.left), top: y(self.top), right: x(self.right), bottom: y(self.bottom) }
    }

    /// The smallest rectangle that holds both.
    pub fn and(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}
