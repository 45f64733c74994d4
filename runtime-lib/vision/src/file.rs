//! Pictures as PNG and TIFF files.

use std::io::Cursor;

use reenact_core::{Failure, Picture, Result, Size};
use tiff::decoder::DecodingResult;
use tiff::tags::Tag;

/// The kind of file is told from its contents, since names often lie.
pub fn decode(bytes: &[u8]) -> Result<Picture> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => decode_tiff(bytes),
        _ if bytes.starts_with(b"version https://git-lfs") => {
            Err(Failure::error("it is only a Git LFS pointer").hint("run `git lfs pull`"))
        }
        _ => Err(Failure::error("it is neither a PNG nor a TIFF file")),
    }
}

fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure::error(format!("it is damaged: {error}"))
}

fn decode_png(bytes: &[u8]) -> Result<Picture> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let header = decoder.read_header_info().map_err(damaged)?;
    let size = Size { width: header.width, height: header.height };
    size.check_limit()?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    from_samples(size, &samples[..frame.buffer_size()], frame.color_type.samples())
}

fn decode_tiff(bytes: &[u8]) -> Result<Picture> {
    use tiff::ColorType::{Gray, GrayA, RGB, RGBA};
    let mut decoder = tiff::decoder::Decoder::new(Cursor::new(bytes)).map_err(damaged)?;
    let (width, height) = decoder.dimensions().map_err(damaged)?;
    let size = Size { width, height };
    size.check_limit()?;
    let unusual = |what| Failure::error(format!("it is a TIFF of {what}")).hint("save it as PNG");
    let per_pixel = match decoder.colortype().map_err(damaged)? {
        Gray(8 | 16) => 1,
        GrayA(8 | 16) => 2,
        RGB(8 | 16) => 3,
        RGBA(8 | 16) => 4,
        other => return Err(unusual(format!("the colour type {other:?}"))),
    };
    if decoder.get_tag_u32(Tag::PlanarConfiguration).is_ok_and(|layout| layout == 2) {
        return Err(unusual("separate colour planes".to_owned()));
    }
    match decoder.read_image().map_err(damaged)? {
        DecodingResult::U8(samples) => from_samples(size, &samples, per_pixel),
        DecodingResult::U16(wide) => {
            from_samples(size, &Vec::from_iter(wide.iter().map(|it| (it >> 8) as u8)), per_pixel)
        }
        _ => Err(unusual("signed or fractional samples".to_owned())),
    }
}

fn from_samples(size: Size, samples: &[u8], per_pixel: usize) -> Result<Picture> {
    if samples.len() != size.area() * per_pixel {
        return Err(damaged("its pixels do not fit its size"));
    }
    let pixel = |samples: &[u8]| match *samples {
        [grey] => [0xff, grey, grey, grey],
        [grey, alpha] => [alpha, grey, grey, grey],
        [red, green, blue] => [0xff, red, green, blue],
        _ => [samples[3], samples[0], samples[1], samples[2]],
    };
    let pixels = samples.chunks_exact(per_pixel).map(pixel).map(u32::from_be_bytes);
    Ok(Picture::new(size, pixels.collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Picture {
        Picture::new(Size { width: 3, height: 1 }, vec![0xff12_3456, 0x00ff_0000, 0x80ff_ffff])
    }

    fn as_tiff() -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        let rgba = [0x12, 0x34, 0x56, 0xff, 0xff, 0, 0, 0, 0xff, 0xff, 0xff, 0x80];
        let mut encoder = tiff::encoder::TiffEncoder::new(&mut file).unwrap();
        encoder.write_image::<tiff::encoder::colortype::RGBA8>(3, 1, &rgba).unwrap();
        file.into_inner()
    }

    #[test]
    fn both_formats_give_the_same_pixels() {
        assert_eq!(decode(&sample().to_png()).unwrap(), sample());
        assert_eq!(decode(&as_tiff()).unwrap(), sample());
    }

    #[test]
    fn an_oversized_picture_is_refused_from_its_header() {
        let mut header = Vec::new();
        drop(png::Encoder::new(&mut header, 20_000, 20_000).write_header().unwrap());
        let failure = decode(&header).unwrap_err();
        assert_eq!(failure.message(), "it is 20000x20000, and the limit is 100 megapixels");
    }

    #[test]
    fn damage_is_an_error_and_never_a_panic() {
        let mut rng = fastrand::Rng::with_seed(3);
        for whole in [sample().to_png(), as_tiff()] {
            assert!((0..whole.len() / 2).all(|end| decode(&whole[..end]).is_err()));
            for _ in 0..2000 {
                let mut bytes = whole.clone();
                bytes[rng.usize(..whole.len())] = rng.u8(..);
                assert!(decode(&bytes).map_or(true, |picture| !picture.pixels().is_empty()));
            }
        }
    }
}
