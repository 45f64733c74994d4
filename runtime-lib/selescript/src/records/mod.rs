//! `db`: records, and where they go.

mod lines;
#[cfg(feature = "mongo")]
mod mongo;

use reenact_core::{Datum, Result, Run, lock};

use crate::{Context, Value};

/// The fields in the script's order, each name once.
type Record<'a> = [(&'a str, Option<String>)];

const VERSION_FIELD: &str = "selescript_version";

pub(crate) enum Store {
    Lines(lines::Lines),
    #[cfg(feature = "mongo")]
    Mongo(mongo::Mongo),
}

impl Store {
    fn open(run: &Run) -> Result<Self> {
        match &run.settings().mongo {
            None => lines::Lines::open(run.settings()).map(Self::Lines),
            #[cfg(feature = "mongo")]
            Some(uri) => mongo::Mongo::open(uri, run).map(Self::Mongo),
            #[cfg(not(feature = "mongo"))]
            Some(_) => {
                Err(reenact_core::Failure::refused("this program was built without MongoDB")
                    .hint("turn on the feature `mongo` of the crate `reenact`"))
            }
        }
    }

    #[cfg_attr(not(feature = "mongo"), expect(unused_variables))]
    fn add(&mut self, record: &Record<'_>, run: &Run) -> Result<()> {
        match self {
            Self::Lines(lines) => lines.add(record),
            #[cfg(feature = "mongo")]
            Self::Mongo(mongo) => mongo.add(record, run.control()),
        }
    }
}

/// A MongoDB URI without its credentials and its options, some of which are passwords too.
pub(crate) fn without_secrets(uri: &str) -> String {
    let (scheme, rest) = uri.split_at(uri.find("://").map_or(0, |at| at + 3));
    let (user, place) = rest.rsplit_once('@').map_or(("", rest), |(_, place)| ("***@", place));
    // An `@` among the options leaves no telling where the hosts are.
    let is_unclear = rest[..rest.len() - place.len()].contains('?');
    let place = if is_unclear { "***" } else { place.split('?').next().unwrap_or_default() };
    format!("{scheme}{user}{place}")
}

impl Context<'_> {
    pub fn db(&self, fields: &[(&str, Value)]) -> Result<()> {
        let mut record: Vec<(&str, Option<String>)> = Vec::new();
        for (name, value) in fields {
            let text = value.text().map(String::from);
            match record.iter_mut().find(|(earlier, _)| earlier == name) {
                Some((_, earlier)) => *earlier = text,
                None => record.push((name, text)),
            }
        }
        self.frame.checkpoint()?;
        self.store(&record).map_err(|failure| self.frame.locate(failure))?;
        if let Some(returned) = &self.frame.run().host().returned
            && let Datum::List(records) = &mut *lock(returned)
        {
            let datum = |text: Option<String>| text.map_or(Datum::Empty, Datum::Text);
            let fields = record.into_iter().map(|(name, text)| (name.to_owned(), datum(text)));
            records.push(Datum::Record(fields.collect()));
        }
        Ok(())
    }

    fn store(&self, record: &Record<'_>) -> Result<()> {
        let (run, mut store) = (self.frame.run(), self.store.borrow_mut());
        match &mut *store {
            Some(store) => store.add(record, run),
            None => store.insert(Store::open(run)?).add(record, run),
        }
    }

    /// A Rust program gets the records of the last try only.
    pub(crate) fn forget_records(&self) {
        if let Some(returned) = &self.frame.run().host().returned {
            *lock(returned) = Datum::List(Vec::new());
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_uri_is_shown_without_its_secrets() {
        for (uri, shown) in [
            ("mongodb://one:1,two:2/shop", "mongodb://one:1,two:2/shop"),
            ("mongodb+srv://ann:12/p w@x@host/?proxyPassword=pw", "mongodb+srv://***@host/"),
            ("mongodb://host/?proxyPassword=p@w", "mongodb://***@***"),
            ("ann:pw@host", "***@host"),
        ] {
            assert_eq!(super::without_secrets(uri), shown);
        }
    }
}
