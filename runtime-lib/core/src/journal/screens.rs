//! Saving a journal's screens, on a thread of their own so that the script keeps its pace.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};
use std::{fs, io};

use crate::{Picture, Size};

pub struct Screen {
    pub file_name: String,
    pub size: Size,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Shot {
    Pixels(Arc<Picture>),
    Png(Arc<[u8]>),
}

pub(super) struct Screens {
    folder: PathBuf,
    count: usize,
    /// A screen that has not changed is saved once.
    last: Option<(Shot, Arc<Screen>)>,
    /// Started by the first screen. It writes a file, or without a shot deletes it.
    writer: Option<io::Result<(SyncSender<Order>, JoinHandle<io::Result<()>>)>>,
}

type Order = (String, Option<Shot>);

impl Screens {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, count: 0, last: None, writer: None }
    }

    pub(super) fn save(&mut self, shot: Shot) -> Arc<Screen> {
        if let Some((_, screen)) = self.last.as_ref().filter(|(last, _)| *last == shot) {
            return screen.clone();
        }
        self.count += 1;
        let screen = Screen { file_name: format!("{}.png", self.count), size: shot.size() };
        self.writer.get_or_insert_with(|| start_writer(self.folder.clone()));
        self.order((screen.file_name.clone(), Some(shot.clone())));
        self.last.insert((shot, Arc::new(screen))).1.clone()
    }

    /// Deletes the file, unless another step shows it.
    pub(super) fn release(&self, screen: &Arc<Screen>) {
        if Arc::strong_count(screen) == 1 {
            self.order((screen.file_name.clone(), None));
        }
    }

    /// Says why a screen is missing, if one is.
    pub(super) fn close(self) -> Option<String> {
        let written = self.writer?.and_then(|(orders, thread)| {
            drop(orders);
            thread.join().unwrap_or_else(|_| Err(io::Error::other("the encoder panicked")))
        });
        let error = written.err()?;
        Some(format!("cannot save a screen in {}: {error}", self.folder.display()))
    }

    fn order(&self, order: Order) {
        if let Some(Ok((orders, _))) = &self.writer {
            // A writer that is gone gives its reason when it is joined.
            let _ = orders.send(order);
        }
    }
}

fn start_writer(folder: PathBuf) -> io::Result<(SyncSender<Order>, JoinHandle<io::Result<()>>)> {
    let (orders, received) = mpsc::sync_channel::<Order>(2);
    let obey = move |(name, shot): Order| {
        let path = folder.join(name);
        let Some(shot) = shot else { return fs::remove_file(path) };
        fs::create_dir_all(&folder)?;
        fs::write(&path, shot.into_png()?).inspect_err(|_| _ = fs::remove_file(&path))
    };
    let work = move || received.into_iter().map(obey).fold(Ok(()), io::Result::and);
    Ok((orders, thread::Builder::new().spawn(work)?))
}

impl Shot {
    fn size(&self) -> Size {
        match self {
            Self::Pixels(picture) => picture.size(),
            Self::Png(file) => {
                let number = |at| Some(u32::from_be_bytes(*file.get(at..)?.first_chunk()?));
                Size { width: number(16).unwrap_or(0), height: number(20).unwrap_or(0) }
            }
        }
    }

    fn into_png(self) -> io::Result<Arc<[u8]>> {
        match self {
            Self::Png(file) => Ok(file),
            #[cfg(feature = "png")]
            Self::Pixels(picture) => Ok(picture.to_png().into()),
            #[cfg(not(feature = "png"))]
            Self::Pixels(_) => Err(io::Error::other("this program was built without a desktop")),
        }
    }
}
