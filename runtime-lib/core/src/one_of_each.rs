//! State that its users add for themselves.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

/// Holds one value of each type, which is made when it is first asked for.
#[derive(Default)]
pub struct OneOfEach(RefCell<Vec<Rc<dyn Any>>>);

impl OneOfEach {
    pub fn get<T: Default + 'static>(&self) -> Rc<T> {
        let mut values = self.0.borrow_mut();
        values.iter().find_map(|value| value.clone().downcast().ok()).unwrap_or_else(|| {
            let new = Rc::new(T::default());
            values.push(new.clone());
            new
        })
    }
}
