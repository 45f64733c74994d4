//! What happened in one try of a script, for reports: its steps, its screens and its output.

mod browser;
mod desktop;
mod ends;
mod screens;
mod step;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

pub(crate) use self::browser::WatchedBrowser;
pub(crate) use self::desktop::WatchedDesktop;
use self::ends::Ends;
pub use self::screens::Screen;
use self::screens::{Screens, Shot};
pub use self::step::{Action, Mark, MarkKind, Step};
use crate::{Picture, Rect, Stream, lock};

const MOST_STEPS: usize = 2000;
const MOST_TEXT_BYTES: usize = 16 << 20;

pub struct Journal {
    start: Instant,
    state: Mutex<State>,
}

/// Something that the script printed or logged.
pub struct Text {
    pub at: Duration,
    pub stream: Stream,
    pub text: String,
}

/// All that a journal kept. Of a very long run, the middle is left out.
pub struct Timeline {
    pub steps: Vec<Step>,
    pub texts: Vec<Text>,
    pub steps_left_out: usize,
    pub bytes_left_out: usize,
    /// Why a screen could not be saved.
    pub fault: Option<String>,
}

struct State {
    steps: Ends<Step>,
    texts: Ends<Text>,
    latest_step: Duration,
    screens: Option<Screens>,
    /// One for each actor.
    cursors: Vec<Cursor>,
}

/// The statement that one thread is at.
struct Cursor {
    thread: ThreadId,
    step: Step,
    /// The script's latest look. It is saved when the step acts or ends.
    seen: Option<Arc<Picture>>,
}

impl Journal {
    /// Screens are saved as files in `folder`, if there is one.
    pub fn new(folder: Option<PathBuf>) -> Self {
        let state = State {
            steps: Ends::new(MOST_STEPS, |_| 1),
            texts: Ends::new(MOST_TEXT_BYTES, |it| it.text.len()),
            latest_step: Duration::ZERO,
            screens: folder.map(Screens::new),
            cursors: Vec::new(),
        };
        Self { start: Instant::now(), state: Mutex::new(state) }
    }

    /// Ends the steps that are open, and waits until all screens are saved.
    pub fn take(&self) -> Timeline {
        let state = &mut *lock(&self.state);
        (0..state.cursors.len()).for_each(|index| state.finish(index, Duration::ZERO));
        let ((mut steps, steps_left_out), (texts, bytes_left_out)) =
            (state.steps.take(), state.texts.take());
        steps.sort_by_key(|step| step.at);
        let fault = state.screens.take().and_then(Screens::close);
        Timeline { steps, texts, steps_left_out, bytes_left_out, fault }
    }

    /// Says in a few words what the current statement does.
    pub fn note(&self, action: impl Into<String>) {
        self.change(|step| step.add(Action::Other(action.into())));
    }

    /// `place` is in the pixels of the step's screen.
    pub fn mark(&self, kind: MarkKind, place: Rect) {
        self.change(|step| step.mark(Mark { kind, place }));
    }

    /// Shows `sought` beside the place that came nearest to it.
    pub fn missed(&self, sought: &Picture, nearest: Rect) {
        self.mark(MarkKind::Miss, nearest);
        self.with_cursor(|state, index| {
            let shot = || Shot::Pixels(Arc::new(sought.clone()));
            let saved = state.screens.as_mut().map(|screens| screens.save(shot()));
            state.cursors[index].step.sought = saved;
        });
    }

    /// Moves this thread to a statement. `is_new` tells a loop's next pass from the same one.
    pub(crate) fn enter(&self, file: &str, line: u32, is_new: bool) {
        let now = self.start.elapsed();
        self.with_cursor(|state, index| {
            let Step { file: old_file, line: old_line, .. } = &state.cursors[index].step;
            if is_new || *old_line != line || old_file != file {
                state.finish(index, now);
                state.cursors[index].step = Step::new(file, line, now);
            }
        });
    }

    /// Notes that the current statement has lasted until now.
    pub(crate) fn touch(&self) {
        self.change(|_| ());
    }

    pub(crate) fn said(&self, stream: Stream, text: &str) {
        const JOINED_BYTES: usize = 4096;
        const JOINED_TIME: Duration = Duration::from_millis(50);
        let (state, at) = (&mut *lock(&self.state), self.start.elapsed());
        let since = state.latest_step.max(at.saturating_sub(JOINED_TIME));
        let goes_on = |last: &Text| {
            last.stream == stream && last.at >= since && last.text.len() < JOINED_BYTES
        };
        let mut entry = state.texts.pop_if(goes_on).unwrap_or(Text { at, stream, text: "".into() });
        entry.text += text;
        state.texts.push(entry, drop);
    }

    /// The script looked at the screen. After an action, that starts a step of its own.
    fn saw(&self, picture: &Arc<Picture>) {
        self.split_if(|step| step.screen.is_some());
        self.with_cursor(|state, index| state.cursors[index].seen = Some(picture.clone()));
    }

    /// Starts another step for the same statement.
    fn split_if(&self, is_over: impl FnOnce(&Step) -> bool) {
        self.with_cursor(|state, index| {
            if is_over(&state.cursors[index].step) {
                state.finish(index, self.start.elapsed());
            }
        });
    }

    /// Settles the step's screen: what the script last saw, or else what `look` gives.
    fn keep_screen(&self, look: impl FnOnce() -> Option<Shot>) {
        let wanted = self.with_cursor(|state, index| {
            let cursor = &mut state.cursors[index];
            (state.screens.is_some() && cursor.step.screen.is_none()).then(|| cursor.seen.take())
        });
        // Looking takes time, in which other threads must be able to log.
        if let Some(shot) = wanted.and_then(|seen| seen.map(Shot::Pixels).or_else(look)) {
            self.with_cursor(|state, index| state.show(index, shot));
        }
    }

    /// A last step, of no statement, that shows how the script left a desktop or a browser.
    fn conclude(&self, look: impl FnOnce() -> Option<Shot>) {
        self.enter("", 0, true);
        self.keep_screen(look);
    }

    fn change<T>(&self, change: impl FnOnce(&mut Step) -> T) -> T {
        self.with_cursor(|state, index| {
            let (step, now) = (&mut state.cursors[index].step, self.start.elapsed());
            (step.until, state.latest_step) = (now, state.latest_step.max(step.at));
            change(step)
        })
    }

    fn with_cursor<T>(&self, action: impl FnOnce(&mut State, usize) -> T) -> T {
        let (state, thread) = (&mut *lock(&self.state), thread::current().id());
        let index = state.cursors.iter().position(|it| it.thread == thread).unwrap_or_else(|| {
            let step = Step::new("", 0, self.start.elapsed());
            state.cursors.push(Cursor { thread, step, seen: None });
            state.cursors.len() - 1
        });
        action(state, index)
    }
}

impl State {
    fn show(&mut self, index: usize, shot: Shot) {
        self.cursors[index].step.screen = self.screens.as_mut().map(|screens| screens.save(shot));
    }

    /// Files the cursor's step unless it is blank, and leaves a blank one of the same statement.
    fn finish(&mut self, index: usize, now: Duration) {
        if let Some(seen) = self.cursors[index].seen.take() {
            self.show(index, Shot::Pixels(seen));
        }
        let open = &mut self.cursors[index].step;
        let step = std::mem::replace(open, Step::new(&open.file, open.line, now));
        if step.screen.is_some() || !step.actions.is_empty() {
            self.steps.push(step, |dropped| {
                let pictures = [dropped.screen, dropped.sought].into_iter().flatten();
                pictures.for_each(|it| self.screens.iter().for_each(|all| all.release(&it)));
            });
        }
    }
}
