//! `getString` and `getIndString`, which read JSON files in place of resource forks.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;

use serde_json::Value as Json;

use crate::{Context, Value};

pub(crate) struct Strings {
    carried: &'static [(&'static str, &'static str)],
    read: RefCell<HashMap<String, Json>>,
}

impl Strings {
    pub(crate) fn new(carried: &'static [(&'static str, &'static str)]) -> Self {
        Self { carried, read: RefCell::default() }
    }

    /// A file that the program does not carry is looked for beside `script`. A missing one is null.
    fn load(&self, script: &Path, name: &str) -> serde_json::Result<Json> {
        if let Some((_, text)) = self.carried.iter().find(|(own, _)| *own == name) {
            return serde_json::from_str(text);
        }
        let path = script.parent().unwrap_or(script).join(name);
        let Some(Ok(bytes)) = path.is_file().then(|| std::fs::read(path)) else {
            return Ok(Json::Null);
        };
        let utf16 = |units: &[u8], unit: fn([u8; 2]) -> u16| {
            let units = Vec::from_iter(units.as_chunks().0.iter().copied().map(unit));
            serde_json::from_str(&String::from_utf16_lossy(&units))
        };
        match &bytes[..] {
            [0xff, 0xfe, units @ ..] => utf16(units, u16::from_le_bytes),
            [0xfe, 0xff, units @ ..] => utf16(units, u16::from_be_bytes),
            [0xef, 0xbb, 0xbf, utf8 @ ..] | utf8 => serde_json::from_slice(utf8),
        }
    }
}

impl Context<'_> {
    pub fn get_string(&self, id: &Value, file: Option<&Value>) -> Value {
        self.resource("`getString`", id, file, |all, id| &all["STR"][id])
    }

    pub fn get_ind_string(&self, id: &Value, position: &Value, file: Option<&Value>) -> Value {
        let Some(at) = position.as_integer() else {
            return self.wrong("`getIndString`", "an integer for the index", position);
        };
        let index = usize::try_from(at).unwrap_or(0).wrapping_sub(1);
        self.resource("`getIndString`", id, file, |all, id| &all["STR#"][id][index])
    }

    fn resource(
        &self,
        task: &str,
        id: &Value,
        file: Option<&Value>,
        pick: impl FnOnce(&Json, String) -> &Json,
    ) -> Value {
        let Some(id) = id.as_integer() else {
            return self.wrong(task, "an integer for the ID", id);
        };
        let script = Path::new(self.script());
        let name = match file {
            None => format!("{}.strings.json", script.file_stem().unwrap_or_default().display()),
            Some(Value::Text(name)) => name.plain().into_owned(),
            Some(other) => return self.wrong(task, "a string for the file's name", other),
        };
        let mut read = self.actor.strings.read.borrow_mut();
        if !read.contains_key(&name) {
            match self.actor.strings.load(script, &name) {
                Ok(all) => _ = read.insert(name.clone(), all),
                Err(fault) => return self.error(format!("{name} is not JSON: {fault}")),
            }
        }
        pick(&read[&name], id.to_string()).as_str().map(Value::text).unwrap_or_default()
    }
}
