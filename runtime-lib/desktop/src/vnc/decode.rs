//! The encodings in which a server sends a rectangle of the screen. All of them are lossless.

use std::io::{self, Read};

use flate2::{Decompress, FlushDecompress};
use reenact_core::{Picture, Point, Rect, Size};

use super::wire::{Wire, broken};

const RAW: i32 = 0;
const COPY: i32 = 1;
const RRE: i32 = 2;
const HEXTILE: i32 = 5;
const ZRLE: i32 = 16;
const DESKTOP_SIZE: i32 = -223;
const LAST: i32 = -224;
/// Asking for the pointer's shape keeps the server from drawing it over what is searched.
const CURSOR: i32 = -239;

/// Best first.
pub(super) const ENCODINGS: &[i32] = &[COPY, ZRLE, HEXTILE, RRE, RAW, DESKTOP_SIZE, LAST, CURSOR];

/// How many times over one update may paint the screen. A few bytes can stand for all of it, and
/// the patches are kept until the update ends.
const MOST_LAYERS: usize = 16;

pub(super) enum Patch {
    Pixels(Point, Picture),
    Copy { from: Rect, to: Point },
    Resize(Size),
}

pub(super) struct Decoder {
    screen: Size,
    /// ZRLE's one stream runs through the whole connection.
    zlib: Decompress,
}

impl Decoder {
    pub(super) fn new(screen: Size) -> Self {
        Self { screen, zlib: Decompress::new(true) }
    }

    /// Reads an update, after its type. Every patch lies inside the screen.
    pub(super) fn update(&mut self, input: &mut impl Read) -> io::Result<Vec<Patch>> {
        input.byte()?;
        let (mut patches, mut painted) = (Vec::new(), 0);
        for _ in 0..input.short()? {
            let (area, encoding) = (input.rect()?, input.long()?.cast_signed());
            let size = area.size();
            match encoding {
                LAST => break,
                CURSOR => {
                    _ = input.block(
                        size.area() * 4 + size.width.div_ceil(8) as usize * size.height as usize,
                    )?
                }
                DESKTOP_SIZE => {
                    size.check_limit().map_err(|fault| {
                        broken(format!("its new screen is unusable: {}", fault.message()))
                    })?;
                    self.screen = size;
                    patches.push(Patch::Resize(size));
                }
                COPY => {
                    let from = inside(Rect::at(input.point()?, size), self.screen)?;
                    patches.push(Patch::Copy { from, to: inside(area, self.screen)?.corner() });
                }
                _ => {
                    let corner = inside(area, self.screen)?.corner();
                    painted += size.area();
                    if painted > self.screen.area() * MOST_LAYERS {
                        return Err(broken("it sent an update far larger than its screen"));
                    }
                    patches.push(Patch::Pixels(corner, self.pixels(encoding, size, input)?));
                }
            }
        }
        Ok(patches)
    }

    fn pixels(&mut self, encoding: i32, size: Size, input: &mut impl Read) -> io::Result<Picture> {
        match encoding {
            RAW => raw::<4>(size, input),
            RRE => rre(size, input),
            HEXTILE => hextile(size, input),
            ZRLE => {
                let packed = input.long().and_then(|count| input.block(count as usize))?;
                let plain = self.inflate(&packed, size.area() * 5 + 4096)?;
                let mut plain = plain.as_slice();
                tiled(size, 64, |tile| zrle_tile(tile, &mut plain))
            }
            _ => Err(broken(format!("it sent encoding {encoding}, which was not asked for"))),
        }
    }

    fn inflate(&mut self, packed: &[u8], most: usize) -> io::Result<Vec<u8>> {
        let (start, mut plain) = (self.zlib.total_in(), Vec::new());
        while plain.len() <= most {
            plain.reserve(plain.len().max(4096));
            let (read, written) = (self.zlib.total_in(), plain.len());
            let rest = &packed[(read - start) as usize..];
            self.zlib.decompress_vec(rest, &mut plain, FlushDecompress::None)?;
            if (read, written) == (self.zlib.total_in(), plain.len()) {
                return Ok(plain);
            }
        }
        Err(broken("it sent more pixels than a rectangle holds"))
    }
}

fn inside(area: Rect, outer: Size) -> io::Result<Rect> {
    let fits = area.right <= outer.width && area.bottom <= outer.height;
    if fits { Ok(area) } else { Err(broken("it sent a rectangle that is out of bounds")) }
}

fn opaque(bytes: &[u8]) -> u32 {
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0xff])
}

fn pixel<const BYTES: usize>(input: &mut impl Read) -> io::Result<u32> {
    input.array::<BYTES>().map(|bytes| opaque(&bytes))
}

fn raw<const BYTES: usize>(size: Size, input: &mut impl Read) -> io::Result<Picture> {
    let bytes = input.block(size.area() * BYTES)?;
    Ok(Picture::new(size, bytes.chunks_exact(BYTES).map(opaque).collect()))
}

fn fill(picture: &mut Picture, area: Rect, color: u32) -> io::Result<()> {
    picture.rows_mut(inside(area, picture.size())?).for_each(|row| row.fill(color));
    Ok(())
}

fn rre(size: Size, input: &mut impl Read) -> io::Result<Picture> {
    let count = input.long()?;
    let mut picture = Picture::filled(size, pixel::<4>(input)?);
    for _ in 0..count {
        let color = pixel::<4>(input)?;
        fill(&mut picture, input.rect()?, color)?;
    }
    Ok(picture)
}

fn tiled(
    size: Size,
    side: u32,
    mut tile: impl FnMut(Size) -> io::Result<Picture>,
) -> io::Result<Picture> {
    let mut picture = Picture::filled(size, 0);
    for y in (0..size.height).step_by(side as usize) {
        for x in (0..size.width).step_by(side as usize) {
            let (width, height) = (side.min(size.width - x), side.min(size.height - y));
            picture.paste(&tile(Size { width, height })?, Point { x, y });
        }
    }
    Ok(picture)
}

fn hextile(size: Size, input: &mut impl Read) -> io::Result<Picture> {
    let (mut background, mut foreground) = (Picture::OPAQUE, Picture::OPAQUE);
    tiled(size, 16, |size| {
        let flags = input.byte()?;
        let [is_raw, new_background, new_foreground, has_parts, parts_have_colors] =
            [1, 2, 4, 8, 16].map(|bit| flags & bit != 0);
        if is_raw {
            return raw::<4>(size, input);
        }
        background = if new_background { pixel::<4>(input)? } else { background };
        foreground = if new_foreground { pixel::<4>(input)? } else { foreground };
        let mut tile = Picture::filled(size, background);
        for _ in 0..if has_parts { input.byte()? } else { 0 } {
            let color = if parts_have_colors { pixel::<4>(input)? } else { foreground };
            let [at, extent] = input.array()?.map(u32::from);
            let size = Size { width: (extent >> 4) + 1, height: (extent & 15) + 1 };
            fill(&mut tile, Rect::at(Point { x: at >> 4, y: at & 15 }, size), color)?;
        }
        Ok(tile)
    })
}

fn zrle_tile(size: Size, input: &mut &[u8]) -> io::Result<Picture> {
    let kind = input.byte()?;
    let palette: Vec<_> = (0..kind & 127).map(|_| pixel::<3>(input)).collect::<io::Result<_>>()?;
    let corrupt = || broken("it sent a corrupt tile");
    let color = |index: u8| palette.get(usize::from(index)).copied().ok_or_else(corrupt);
    let mut pixels = Vec::with_capacity(size.area());
    match kind {
        0 => return raw::<3>(size, input),
        1 => pixels.resize(size.area(), palette[0]),
        2..=16 => {
            let bits = (u32::from(kind - 1).ilog2() + 1).next_power_of_two();
            for _ in 0..size.height {
                let row = input.block((size.width * bits).div_ceil(8) as usize)?;
                for bit in (0..size.width).map(|x| x * bits) {
                    pixels.push(color(row[bit as usize / 8] << (bit % 8) >> (8 - bits))?);
                }
            }
        }
        128 | 130.. => {
            while pixels.len() < size.area() {
                let (color, mut has_more) = match kind {
                    128 => (pixel::<3>(input)?, true),
                    _ => input.byte().and_then(|index| Ok((color(index & 127)?, index > 127)))?,
                };
                let mut end = pixels.len() + 1;
                while has_more {
                    let more = input.byte()?;
                    (end, has_more) = (end + usize::from(more), more == 255);
                }
                pixels.resize(
                    Some(end).filter(|&end| end <= size.area()).ok_or_else(corrupt)?,
                    color,
                );
            }
        }
        _ => return Err(corrupt()),
    }
    Ok(Picture::new(size, pixels))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCREEN: Size = Size { width: 70, height: 70 };

    fn update(size: [u8; 2], encoding: i32, body: &[u8]) -> Vec<u8> {
        [&[0, 0, 1, 0, 0, 0, 0, 0, size[0], 0, size[1]], &encoding.to_be_bytes()[..], body].concat()
    }

    #[test]
    fn each_plain_encoding_gives_the_same_two_pixels() {
        let (red, blue) = ([0, 0, 255, 0], [255, 0, 0, 0]);
        for (encoding, body) in [
            (RAW, [&red[..], &blue].concat()),
            (RRE, [&[0, 0, 0, 1], &red[..], &blue, &[0, 1, 0, 0, 0, 1, 0, 1]].concat()),
            (HEXTILE, [&[2 | 4 | 8], &red[..], &blue, &[1, 0x10, 0]].concat()),
            (HEXTILE, [&[2 | 8 | 16], &red[..], &[1], &blue, &[0x10, 0]].concat()),
        ] {
            let patches =
                Decoder::new(SCREEN).update(&mut update([2, 1], encoding, &body).as_slice());
            let [Patch::Pixels(_, picture)] = &patches.unwrap()[..] else { panic!("{encoding}") };
            assert_eq!(picture.pixels(), [0xffff_0000, 0xff00_00ff], "{encoding}");
        }
    }

    #[test]
    fn a_few_bytes_cannot_fill_the_memory() {
        let whole_screen = &update([70, 70], RRE, &[0; 8])[3..];
        let message = [&[0, 0xff, 0xff], &*whole_screen.repeat(0xffff)].concat();
        let fault = Decoder::new(SCREEN).update(&mut message.as_slice()).err().unwrap();
        assert_eq!(fault.to_string(), "it sent an update far larger than its screen");
    }

    #[test]
    fn random_bytes_never_panic_or_leave_the_screen() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..4000 {
            let mut byte = |_| if rng.bool() { rng.u8(..20) } else { rng.u8(..) };
            let body = Vec::from_iter((0..400).map(&mut byte));
            let size = [0, 1].map(byte);
            let _ = zrle_tile(Size { width: 7, height: 3 }, &mut body.as_slice());
            let message = update(size, rng.choice([RAW, COPY, RRE, HEXTILE, ZRLE]).unwrap(), &body);
            for patch in Decoder::new(SCREEN).update(&mut message.as_slice()).unwrap_or_default() {
                if let Patch::Pixels(corner, picture) = patch {
                    inside(Rect::at(corner, picture.size()), SCREEN).unwrap();
                }
            }
        }
    }
}
