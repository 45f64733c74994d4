//! Records in MongoDB.

use std::time::Duration;

use mongodb::bson::{Bson, Document, doc};
use mongodb::error::{Error, ErrorKind};
use mongodb::options::ClientOptions;
use mongodb::sync::{Client, Collection};
use reenact_core::{Control, Failure, Result, Run, without_credentials};

use super::{Record, VERSION_FIELD, without_secrets};
use crate::builtins::VERSION;

/// How long the driver looks for a server, unless the URI says.
const SEARCH_LIMIT: Duration = Duration::from_secs(10);
/// How long a server that was found has for its answer.
const ANSWER_LIMIT: Duration = Duration::from_secs(30);

pub(crate) struct Mongo {
    collection: Collection<Document>,
    limit: Duration,
    /// The URI, as messages show it.
    shown: String,
}

impl Mongo {
    pub(super) fn open(uri: &str, run: &Run) -> Result<Self> {
        let (shown, uri) = (without_secrets(uri), uri.to_owned());
        let connect = move || {
            let mut options = ClientOptions::parse(uri).run()?;
            let search = *options.server_selection_timeout.get_or_insert(SEARCH_LIMIT);
            Ok((Client::with_options(options)?, search))
        };
        let (client, search) = attempt(&shown, run.control(), ANSWER_LIMIT, connect)?;
        let settings = run.settings();
        let collection = client.database(settings.database()).collection(settings.collection());
        Ok(Self { collection, limit: search.saturating_add(ANSWER_LIMIT), shown })
    }

    pub(super) fn add(&self, record: &Record<'_>, control: &Control) -> Result<()> {
        let field = |(name, text): &(&str, Option<String>)| {
            ((*name).to_owned(), text.clone().map_or(Bson::Null, Bson::String))
        };
        let data = Document::from_iter(record.iter().map(field));
        let (document, collection) =
            (doc! { VERSION_FIELD: VERSION, "data": data }, self.collection.clone());
        attempt(&self.shown, control, self.limit, move || {
            collection.insert_one(document).run().map(drop)
        })
    }
}

/// The driver waits without end for a server that stops answering, and knows nothing of a stop.
fn attempt<T: Send + 'static>(
    shown: &str,
    control: &Control,
    limit: Duration,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> Result<T> {
    let reason = match control.blocking(limit, work)? {
        Some(Ok(done)) => return Ok(done),
        Some(Err(error)) => reason(&error),
        None => format!("no answer after {} s", limit.as_secs()),
    };
    Err(Failure::error(format!("cannot write the record to {shown}: {reason}")))
}

fn reason(error: &Error) -> String {
    match &*error.kind {
        // The driver's words repeat pieces of the URI, and a broken one may have its password anywhere.
        ErrorKind::InvalidArgument { .. } => {
            "the driver refuses the URI or the record. A URI is mongodb://USER:PASSWORD@HOST:PORT/?OPTIONS, \
             with any of : / ? # [ ] @ % in the password percent-encoded"
                .to_owned()
        }
        ErrorKind::ServerSelection { message, .. } => {
            let cause = message.split_once("Error: Kind: ").map(|(_, rest)| rest);
            let cause = cause.and_then(|rest| rest.split(", labels").next());
            format!("no server answers{}", cause.map(|it| format!(" ({it})")).unwrap_or_default())
        }
        other => without_credentials(&other.to_string()),
    }
}
