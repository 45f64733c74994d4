//! The forms of `repeat`. Each is an iterator over the numbers of its passes, which sets the loop's
//! variable and fails once the run is stopped.

use reenact_core::Result;
use reenact_syntax::sensetalk::ast::ChunkKind;
use reenact_syntax::sensetalk::builtins::Property;

use crate::chunk::View;
use crate::number::TOLERANCE;
use crate::value::Cursor;
use crate::{Chunks, Container, Context, Message, Place, Value, Var};

pub struct Passes<'c, D> {
    cx: &'c Context<'c>,
    line: u32,
    made: usize,
    /// The `repeatIndex` of the loop around this one.
    outer_index: usize,
    driver: D,
}

/// What decides whether a loop goes on.
pub trait Driver {
    /// Prepares the pass that follows `made` others, if there is to be one.
    fn advance(&mut self, cx: &Context, made: usize) -> Result<bool>;
}

impl<D: Driver> Iterator for Passes<'_, D> {
    type Item = Result<usize>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let cx = self.cx.at(self.line);
        match cx.frame.checkpoint().and_then(|()| self.driver.advance(cx, self.made)) {
            Ok(true) => {
                self.made += 1;
                cx.pass.set(self.made);
                Some(Ok(self.made))
            }
            Ok(false) => None,
            Err(failure) => Some(Err(failure)),
        }
    }
}

impl<D> Drop for Passes<'_, D> {
    #[inline]
    fn drop(&mut self) {
        self.cx.pass.set(self.outer_index);
    }
}

impl Context<'_> {
    #[inline]
    fn passes<D>(&self, driver: D) -> Passes<'_, D> {
        Passes { cx: self, line: self.frame.line(), made: 0, outer_index: self.pass.get(), driver }
    }

    /// The number of the innermost loop's pass.
    pub fn repeat_index(&self) -> usize {
        self.pass.get()
    }

    #[inline]
    pub fn repeat(&self) -> Passes<'_, Times> {
        self.passes(Times(usize::MAX))
    }

    #[inline]
    pub fn repeat_times(&self, count: impl Into<Value>) -> Result<Passes<'_, Times>> {
        Ok(self.passes(Times((self.number(&count.into())? + TOLERANCE) as usize)))
    }

    pub fn count_up<'c>(
        &'c self,
        variable: &'c Var,
        from: impl Into<Value>,
        to: impl Into<Value>,
        step: impl Into<Value>,
    ) -> Result<Passes<'c, Count<'c>>> {
        self.count_towards(1.0, variable, [from.into(), to.into(), step.into()])
    }

    pub fn count_down<'c>(
        &'c self,
        variable: &'c Var,
        from: impl Into<Value>,
        to: impl Into<Value>,
        step: impl Into<Value>,
    ) -> Result<Passes<'c, Count<'c>>> {
        self.count_towards(-1.0, variable, [from.into(), to.into(), step.into()])
    }

    fn count_towards<'c>(
        &'c self,
        direction: f64,
        variable: &'c Var,
        bounds: [Value; 3],
    ) -> Result<Passes<'c, Count<'c>>> {
        let [from, to, step] = self.bounds(direction, bounds)?;
        variable.bind(from);
        Ok(self.passes(Count { variable, to, step }))
    }

    /// The values of a counter that is a plain number, which the loop's body leaves alone.
    #[inline]
    pub fn numbers_up(
        &self,
        from: impl Into<Value>,
        to: impl Into<Value>,
        step: impl Into<Value>,
    ) -> Result<Numbers<'_>> {
        self.numbers(1.0, [from.into(), to.into(), step.into()])
    }

    #[inline]
    pub fn numbers_down(
        &self,
        from: impl Into<Value>,
        to: impl Into<Value>,
        step: impl Into<Value>,
    ) -> Result<Numbers<'_>> {
        self.numbers(-1.0, [from.into(), to.into(), step.into()])
    }

    #[inline]
    fn numbers(&self, direction: f64, bounds: [Value; 3]) -> Result<Numbers<'_>> {
        let [next, to, step] = self.bounds(direction, bounds)?;
        Ok(Numbers { passes: self.repeat(), next, to, step })
    }

    fn bounds(&self, direction: f64, [from, to, step]: [Value; 3]) -> Result<[f64; 3]> {
        Ok([self.number(&from)?, self.number(&to)?, self.step(&step)?.copysign(direction)])
    }

    pub fn each<'c, 'p>(
        &'c self,
        variable: &'c Var,
        chunks: Chunks,
        source: impl Container<'p>,
    ) -> Result<Passes<'c, Each<'c>>> {
        self.start_each(variable, chunks, &source.into(), false)
    }

    /// Makes `variable` refer to each chunk in turn.
    pub fn each_by_reference<'c, 'p>(
        &'c self,
        variable: &'c Var,
        chunks: Chunks,
        source: impl Container<'p>,
    ) -> Result<Passes<'c, Each<'c>>> {
        self.start_each(variable, chunks, &source.into(), true)
    }

    fn start_each<'c>(
        &'c self,
        variable: &'c Var,
        chunks: Chunks,
        source: &Place,
        by_reference: bool,
    ) -> Result<Passes<'c, Each<'c>>> {
        let value = self.read(source)?;
        let takes_items = matches!(chunks.unit, ChunkKind::Item | ChunkKind::ListItem);
        let container = || self.referent(source.clone());
        let supply = if takes_items && self.is_generator(&value)? {
            let object = container()?;
            self.ask(object.clone(), "startIteration", Message::command(&[]))?;
            Supply::Generator(object)
        } else if takes_items && value.is_sequence() && source.cell().is_some() {
            Supply::List(LiveList::claim(self, container()?, value, by_reference))
        } else if by_reference {
            let count = self.view(&chunks, value)?.count();
            Supply::References { source: container()?, chunks, count, position: 0 }
        } else {
            Supply::Values { view: self.view(&chunks, value)?, bookmark: 0 }
        };
        Ok(self.passes(Each { variable, supply }))
    }
}

pub struct Times(usize);

impl Driver for Times {
    #[inline]
    fn advance(&mut self, _: &Context, made: usize) -> Result<bool> {
        Ok(made < self.0)
    }
}

/// The variable is the counter, so a body that changes it changes the course of the loop.
pub struct Count<'c> {
    variable: &'c Var<'c>,
    to: f64,
    step: f64,
}

impl Driver for Count<'_> {
    #[inline]
    fn advance(&mut self, cx: &Context, made: usize) -> Result<bool> {
        let current = match self.variable.number() {
            Some(current) => current,
            None => cx.number(&self.variable.read()?)?,
        };
        let next = if made == 0 { current } else { current + self.step };
        let is_within = is_within(next, self.to, self.step);
        if is_within {
            self.variable.bind_number(next);
        }
        Ok(is_within)
    }
}

#[inline(always)]
fn is_within(counter: f64, end: f64, step: f64) -> bool {
    (counter - end) * 1_f64.copysign(step) < TOLERANCE
}

pub struct Numbers<'c> {
    passes: Passes<'c, Times>,
    next: f64,
    to: f64,
    step: f64,
}

impl Iterator for Numbers<'_> {
    type Item = Result<f64>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let counter = self.next;
        self.next += self.step;
        if !is_within(counter, self.to, self.step) {
            return None;
        }
        Some(self.passes.next()?.map(|_| counter))
    }
}

pub struct Each<'c> {
    variable: &'c Var<'c>,
    supply: Supply,
}

enum Supply {
    Values {
        view: View,
        bookmark: usize,
    },
    List(LiveList),
    /// `count` is how many chunks there were before the last pass, which may have deleted its own.
    References {
        source: Place<'static>,
        chunks: Chunks,
        count: usize,
        position: usize,
    },
    Generator(Place<'static>),
}

impl Driver for Each<'_> {
    #[inline]
    fn advance(&mut self, cx: &Context, _: usize) -> Result<bool> {
        if let Supply::List(list) = &mut self.supply
            && let Some(number) = list.next_number()
        {
            self.variable.bind_number(number);
            return Ok(true);
        }
        self.advance_slowly(cx)
    }
}

impl Each<'_> {
    fn advance_slowly(&mut self, cx: &Context) -> Result<bool> {
        let next = match &mut self.supply {
            // Each line of a file takes the room of the one before.
            Supply::Values { view: View::Text(text, splitter), bookmark }
                if self.variable.holds_text() =>
            {
                let Some(span) = splitter.next(text, bookmark) else { return Ok(false) };
                if let Value::Text(held) = &mut *self.variable.cell().borrow_mut() {
                    held.assign(&text[span]);
                }
                return Ok(true);
            }
            Supply::Values { view, bookmark } => view.next(bookmark).map(|it| cx.resolve(it)),
            Supply::List(list) => list.next(cx),
            Supply::References { source, chunks, count, position } => {
                let now = cx.view(chunks, cx.read(source)?)?.count();
                *position = (*position + now).saturating_sub(*count) + 1;
                *count = now;
                (*position <= now).then(|| Ok(refer(source, chunks, *position)))
            }
            Supply::Generator(object) => {
                let value =
                    cx.resolve(cx.send_to(object.clone(), "nextValue", Message::function(&[]))?)?;
                let is_end =
                    cx.comparing().equal(&value, &cx.global_property(Property::EndValue))?;
                (!is_end).then_some(Ok(value))
            }
        };
        Ok(next.transpose()?.map(|value| self.variable.bind(value)).is_some())
    }
}

fn refer(source: &Place<'static>, chunks: &Chunks, position: usize) -> Value {
    Value::Reference(source.clone().chunk(chunks.clone().at(position)).into())
}

/// A list or range in a variable. The loop follows its `currentIndex`, and so keeps its place when
/// the body inserts or deletes. If the body replaces the whole list, the loop ends the old one.
struct LiveList {
    container: Place<'static>,
    original: Value,
    cursor: Cursor,
    /// The cursor of an enclosing loop over the same list.
    displaced: Option<Cursor>,
    by_reference: bool,
}

impl LiveList {
    fn claim(cx: &Context, container: Place<'static>, original: Value, by_reference: bool) -> Self {
        cx.state.iterations.update(|count| count.wrapping_add(1).max(1));
        let cursor = Cursor { index: 0, owner: cx.state.iterations.get() };
        let displaced = container.cell().and_then(|cell| {
            cell.borrow_mut().cursor_mut().map(|held| std::mem::replace(held, cursor))
        });
        let displaced = displaced.filter(|earlier| earlier.owner != 0);
        Self { container, original, cursor, displaced, by_reference }
    }

    fn next(&mut self, cx: &Context) -> Option<Result<Value>> {
        let item = self.next_in_container().unwrap_or_else(|| {
            let item = self.original.sequence_item(self.cursor.index as usize)?;
            self.cursor.index += 1;
            Some(item)
        })?;
        Some(match self.by_reference {
            true => Ok(refer(&self.container, &Chunks::ITEMS, self.cursor.index as usize)),
            false => cx.resolve(item),
        })
    }

    /// Moves on if the next item is a number, which is the quick case.
    #[inline]
    fn next_number(&mut self) -> Option<f64> {
        let Value::List(list) = &mut *self.container.cell()?.borrow_mut() else { return None };
        match list.get(list.cursor.index as usize) {
            Some(&Value::Number(number))
                if list.cursor.owner == self.cursor.owner && !self.by_reference =>
            {
                list.cursor.index += 1;
                self.cursor = list.cursor;
                Some(number)
            }
            _ => None,
        }
    }

    /// `None` if the container no longer holds the list that this loop started on.
    fn next_in_container(&mut self) -> Option<Option<Value>> {
        let mut list = self.container.cell()?.borrow_mut();
        self.cursor = *list.cursor_mut().filter(|held| held.owner == self.cursor.owner)?;
        let item = list.sequence_item(self.cursor.index as usize);
        self.cursor.index = self.cursor.index.saturating_add(item.is_some().into());
        *list.cursor_mut()? = self.cursor;
        Some(item)
    }
}

impl Drop for LiveList {
    fn drop(&mut self) {
        if let Some(mut list) = self.container.cell().map(|cell| cell.borrow_mut())
            && let Some(held) = list.cursor_mut().filter(|held| held.owner == self.cursor.owner)
        {
            *held = self.displaced.unwrap_or(Cursor { owner: 0, ..*held });
        }
    }
}
