//! Reading the screen, and learning when it changes.

use std::fs::File;
use std::os::unix::fs::FileExt;

use reenact_core::{Failure, Picture, Point, Rect, Result, Rgb, Size};
use x11rb::connection::Connection;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::damage::{ConnectionExt as _, Damage, ReportLevel};
use x11rb::protocol::shm::{ConnectionExt as _, Seg};
use x11rb::protocol::xproto::{ConnectionExt as _, ImageFormat, ImageOrder};

use super::{Display, ask};

pub(in crate::linux) struct Camera {
    damage: Damage,
    /// Memory shared with the server, which is ten times as fast as its socket.
    shared: Option<Shared>,
}

struct Shared {
    segment: Seg,
    memory: File,
    size: Size,
}

/// How the server lays out a pixel.
#[derive(PartialEq, Eq)]
struct Format {
    bytes: usize,
    is_big_endian: bool,
    masks: [u32; 3],
}

const NATIVE: Format = Format {
    bytes: 4,
    is_big_endian: cfg!(target_endian = "big"),
    masks: [0xff_0000, 0xff00, 0xff],
};

impl Camera {
    pub(in crate::linux) fn new(display: &Display) -> Result<Self> {
        let connection = &display.connection;
        let damage = ask(|| {
            let damage = connection.generate_id()?;
            connection.damage_query_version(1, 1)?.reply()?;
            connection.damage_create(damage, display.root, ReportLevel::NON_EMPTY)?.check()?;
            Ok(damage)
        })?;
        let size = display.size()?;
        let share = || -> Result<_, ReplyOrIdError> {
            let (segment, bytes) = (connection.generate_id()?, size.area() as u32 * 4);
            let memory = connection.shm_create_segment(segment, bytes, false)?.reply()?.shm_fd;
            Ok(Shared { segment, memory: memory.into(), size })
        };
        // A server on another machine has no memory to share.
        let can_share = display.name.starts_with(':') && display.format()? == NATIVE;
        Ok(Self { damage, shared: can_share.then(share).and_then(Result::ok) })
    }

    pub(in crate::linux) fn forget_damage(&self, display: &Display) -> Result<()> {
        let connection = &display.connection;
        display.is_damaged()?;
        display.damaged.set(false);
        ask(|| Ok(connection.damage_subtract(self.damage, x11rb::NONE, x11rb::NONE)?.check()?))
    }

    pub(in crate::linux) fn capture(&self, display: &Display) -> Result<Picture> {
        let connection = &display.connection;
        self.forget_damage(display)?;
        let size = display.size()?;
        let Some(Shared { segment, memory, .. }) =
            self.shared.as_ref().filter(|it| it.size == size)
        else {
            return display.read(Rect::at(Point::default(), size));
        };
        let (width, height, format) =
            (size.width as u16, size.height as u16, ImageFormat::Z_PIXMAP);
        ask(|| {
            let root = display.root;
            let copy = connection.shm_get_image(
                root,
                0,
                0,
                width,
                height,
                !0,
                format.into(),
                *segment,
                0,
            )?;
            Ok(copy.reply()?)
        })?;
        let mut pixels = vec![0u32; size.area()];
        memory
            .read_exact_at(bytemuck::cast_slice_mut(&mut pixels), 0)
            .map_err(|error| Failure::error(format!("cannot read the screen: {error}")))?;
        pixels.iter_mut().for_each(|pixel| *pixel |= Picture::OPAQUE);
        Ok(Picture::new(size, pixels))
    }
}

impl Display {
    pub(in crate::linux) fn is_damaged(&self) -> Result<bool> {
        self.has_received(|_| false).map(|_| self.damaged.get())
    }

    pub(in crate::linux) fn pixel(&self, at: Point) -> Result<Rgb> {
        let one = self.read(Rect::at(at, Size { width: 1, height: 1 }))?;
        Ok(Rgb(one.pixels()[0] & !Picture::OPAQUE))
    }

    fn read(&self, area: Rect) -> Result<Picture> {
        let (size, format) = (area.size(), self.format()?);
        let (x, y, width, height) =
            (area.left as i16, area.top as i16, size.width as u16, size.height as u16);
        let image = ask(|| {
            Ok(self
                .connection
                .get_image(ImageFormat::Z_PIXMAP, self.root, x, y, width, height, !0)?
                .reply()?)
        })?;
        let rows = image.data.chunks_exact((image.data.len() / usize::from(height)).max(1));
        let pixels = rows.flat_map(|row| row.chunks_exact(format.bytes).take(width.into()));
        Ok(Picture::new(size, pixels.map(|bytes| format.decode(bytes)).collect()))
    }

    fn format(&self) -> Result<Format> {
        let setup = self.connection.setup();
        let screen = &setup.roots[self.screen];
        let mut visuals = screen.allowed_depths.iter().flat_map(|depth| &depth.visuals);
        let visual = visuals.find(|it| it.visual_id == screen.root_visual && it.red_mask != 0);
        let layout = setup.pixmap_formats.iter().find(|it| it.depth == screen.root_depth);
        let format = visual.zip(layout).map(|(visual, layout)| Format {
            bytes: usize::from(layout.bits_per_pixel / 8),
            is_big_endian: setup.image_byte_order == ImageOrder::MSB_FIRST,
            masks: [visual.red_mask, visual.green_mask, visual.blue_mask],
        });
        format.ok_or_else(|| Failure::error("cannot read a screen that uses a colour palette"))
    }
}

impl Format {
    fn decode(&self, bytes: &[u8]) -> u32 {
        let append = |pixel: u32, byte: &u8| pixel << 8 | u32::from(*byte);
        let raw = match self.is_big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        };
        let channels = self.masks.map(|mask| (u64::from(raw & mask) * 255 / u64::from(mask)) as u8);
        channels.iter().fold(0xff, append)
    }
}
