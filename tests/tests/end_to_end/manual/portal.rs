//! The manual's portal, word for word.

use std::error::Error;

use reenact::{Node, Portal};

#[derive(Default)]
struct Queue(std::collections::VecDeque<Node>);

impl Portal for Queue {
    fn methods(&self) -> Vec<&'static str> {
        vec!["Put", "Take"]
    }

    fn call(&mut self, method: &str, arguments: Vec<Node>) -> Result<Node, Box<dyn Error>> {
        if method == "Take" {
            return Ok(self.0.pop_front().ok_or("the queue is empty")?);
        }
        self.0.extend(arguments);
        Ok(Node::default())
    }
}

#[test]
fn queues() -> Result<(), reenact::Failure> {
    reenact::thistle! {
        interface Jobs : Acme.Queue;
        Jobs.Put(7, 8);
        check Jobs.Take() = 7
    }
    .portal("Acme.Queue", Queue::default)
    .run()?;
    Ok(())
}
