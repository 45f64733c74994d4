//! Each setting, declared once for flags, the environment and `reenact.toml`.

use std::time::Duration;

use super::{Dialect, SWITCH, Setting};
use crate::browser::Make;
use crate::cast::{Actor, entries};
use crate::{Result, Size, Target, parameters};

pub const ALL: &[Setting] = &[
    Setting {
        name: "target",
        value_name: "TARGET",
        help: "Where scripts act: private, local, dry-run or vnc://HOST:PORT",
        store: |settings, value| {
            settings.target = Some(Target::parse(value).ok_or(Target::FORMS)?);
            settings.is_target_given = true;
            Ok(())
        },
    },
    Setting {
        name: "connections",
        value_name: "NAME=TARGET,...",
        help: "The targets that a script's Connect means by name",
        store: |settings, value| {
            settings.connections = parse_named_targets(value)?;
            Ok(())
        },
    },
    Setting {
        name: "pauses",
        value_name: "on|off",
        help: "Keep the pauses between actions and keys [default: on]",
        store: |settings, value| {
            settings.skips_pauses = !parse_switch(value)?;
            Ok(())
        },
    },
    Setting {
        name: "results",
        value_name: "DIR",
        help: "Where screenshots go, in a folder for each script [default: reenact-results]",
        store: |settings, value| {
            settings.results = Some(value.into());
            Ok(())
        },
    },
    Setting {
        name: "launch",
        value_name: "COMMAND",
        help: "The application under test, started on the target by sh -c",
        store: |settings, value| {
            settings.launch = (!value.trim().is_empty()).then(|| value.to_owned());
            Ok(())
        },
    },
    Setting {
        name: "dialect",
        value_name: "DIALECT",
        help: "How SenseTalk prints values: 2011 or current [default: current under a suite's \
               Scripts folder, 2011 elsewhere]",
        store: |settings, value| {
            settings.dialect = Some(match value {
                "2011" => Dialect::Of2011,
                "current" => Dialect::Current,
                _ => return Err("2011 or current"),
            });
            Ok(())
        },
    },
    Setting {
        name: "screen",
        value_name: "WxH",
        help: "The size of a private or dry-run screen [default: 1280x800]",
        store: |settings, value| {
            let expected = "a size such as 1280x800, of at most 32767 a side and 100 megapixels";
            settings.screen = Some(parse_size(value).ok_or(expected)?);
            Ok(())
        },
    },
    Setting {
        name: "timeout",
        value_name: "SECONDS",
        help: "Fail a script that runs for longer; 0 is no limit [default: 0]",
        store: |settings, value| {
            let limit =
                value.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            settings.timeout =
                Some(limit.ok_or("a number of seconds")?).filter(|limit| !limit.is_zero());
            Ok(())
        },
    },
    Setting {
        name: "retries",
        value_name: "N",
        help: "Run a failing script again, up to N times [default: 0]",
        store: |settings, value| {
            settings.retries = Some(value.parse().map_err(|_| "a whole number")?);
            Ok(())
        },
    },
    Setting {
        name: "report",
        value_name: "DIR",
        help: "Write the results as a web page, with the screen at each step",
        store: |settings, value| {
            settings.reports.html = (!value.is_empty()).then(|| value.into());
            Ok(())
        },
    },
    Setting {
        name: "junit",
        value_name: "FILE",
        help: "Write the results as JUnit XML",
        store: |settings, value| {
            settings.reports.junit = (!value.is_empty()).then(|| value.into());
            Ok(())
        },
    },
    Setting {
        name: "json",
        value_name: "FILE",
        help: "Write the results as JSON",
        store: |settings, value| {
            settings.reports.json = (!value.is_empty()).then(|| value.into());
            Ok(())
        },
    },
    Setting {
        name: "actors",
        value_name: "NAME[=FILE],...",
        help: "Virtual User's actors, which run at once: each its own script, or else the one named",
        store: |settings, value| {
            settings.actors = Actor::parse_all(value)?;
            Ok(())
        },
    },
    Setting {
        name: "named-target",
        value_name: "NAME=TARGET,...",
        help: "More targets, which a Virtual User script can take by acquireTarget",
        store: |settings, value| {
            settings.named_targets = parse_named_targets(value)?;
            Ok(())
        },
    },
    Setting {
        name: "case-sensitive",
        value_name: SWITCH,
        help: "Make Virtual User tell capitals from small letters in text",
        store: |settings, value| {
            settings.is_case_sensitive = parse_switch(value)?;
            Ok(())
        },
    },
    Setting {
        name: "lib-path",
        value_name: "DIR,...",
        help: "More folders that hold Virtual User libraries or Thistle usecases",
        // The translator reads it, and a run has its libraries already.
        store: |_, _| Ok(()),
    },
    Setting {
        name: "browser",
        value_name: "BROWSER",
        help: "firefox or chrome [default: firefox, unless only chromedriver is installed]",
        store: |settings, value| {
            settings.browser = Some(Make::parse(value).ok_or(Make::CHOICES)?);
            Ok(())
        },
    },
    Setting {
        name: "headed",
        value_name: SWITCH,
        help: "Show the browser's window",
        store: |settings, value| {
            settings.is_headed = parse_switch(value)?;
            Ok(())
        },
    },
    Setting {
        name: "grid",
        value_name: "URL",
        help: "Take browsers from this Selenium Grid, or other WebDriver server",
        store: |settings, value| {
            let is_url = ["http://", "https://"].iter().any(|scheme| value.starts_with(scheme));
            let url = is_url.then(|| value.to_owned());
            settings.grid = Some(url.ok_or("an address such as http://localhost:4444")?);
            Ok(())
        },
    },
    Setting {
        name: "page-timeout",
        value_name: "SECONDS",
        help: "Fail if a web page takes longer to load [default: 30]",
        store: |settings, value| {
            let seconds = value.parse().ok().filter(|seconds| (0.001..1e6).contains(seconds));
            let seconds = seconds.ok_or("a number of seconds above 0")?;
            settings.page_timeout = Some(Duration::from_secs_f64(seconds));
            Ok(())
        },
    },
    Setting {
        name: "input",
        value_name: "FILE",
        help: "The file that Selescript's $read reads",
        store: |settings, value| {
            settings.input = Some(value.to_owned());
            Ok(())
        },
    },
    Setting {
        name: "output",
        value_name: "FILE",
        help: "Append what Selescript prints to this file",
        store: |settings, value| {
            settings.output = Some(value.to_owned());
            Ok(())
        },
    },
    Setting {
        name: "debug",
        value_name: SWITCH,
        help: "Show Selescript's configuration, and each statement as it runs",
        store: |settings, value| {
            settings.is_debug = parse_switch(value)?;
            Ok(())
        },
    },
    Setting {
        name: "mongo",
        value_name: "URI",
        help: "Write Selescript's records to this MongoDB [default: to DB.COL.jsonl]",
        store: |settings, value| {
            // The driver checks it. A refusal here would show a line of reenact.toml, password and all.
            settings.mongo = (!value.is_empty()).then(|| value.to_owned());
            Ok(())
        },
    },
    Setting {
        name: "db",
        value_name: "DB",
        help: "The database for Selescript's records [default: ssdb]",
        store: |settings, value| {
            settings.database = Some(parse_name(value)?);
            Ok(())
        },
    },
    Setting {
        name: "col",
        value_name: "COL",
        help: "The collection for Selescript's records [default: sscol]",
        store: |settings, value| {
            settings.collection = Some(parse_name(value)?);
            Ok(())
        },
    },
    Setting {
        name: parameters::SETTING,
        value_name: "NAME=VALUE",
        help: "A parameter of a Thistle package; the flag may be repeated",
        // Its sources add up, so it is gathered apart from the others.
        store: |_, value| parameters::parse(value).map(drop),
    },
    Setting {
        name: "instance",
        value_name: "FILE",
        help: "Write a Thistle package's instance log to this file, or into this folder",
        store: |settings, value| {
            settings.instance = (!value.is_empty()).then(|| value.into());
            Ok(())
        },
    },
];

fn parse_switch(text: &str) -> Result<bool, &'static str> {
    match text {
        "on" | "true" | "1" => Ok(true),
        "off" | "false" | "0" => Ok(false),
        _ => Err("on or off"),
    }
}

fn parse_named_targets(text: &str) -> Result<Vec<(String, Target)>, &'static str> {
    let targets = entries(text).map(|entry| {
        let (name, target) = entry.rsplit_once('=')?;
        Some((name.trim().to_owned(), Target::parse(target.trim())?))
    });
    targets.collect::<Option<_>>().ok_or("entries such as Lab=vnc://HOST:PORT")
}

/// It may become a part of a file's name.
fn parse_name(text: &str) -> Result<String, &'static str> {
    let is_name = !text.is_empty() && !text.contains(['/', '\\', '\0']);
    is_name.then(|| text.to_owned()).ok_or("a name without slashes")
}

fn parse_size(text: &str) -> Option<Size> {
    let side = |text: &str| text.parse().ok().filter(|side| (1..=32767).contains(side));
    let (width, height) = text.split_once(['x', 'X'])?;
    let size = Size { width: side(width)?, height: side(height)? };
    (size.width * size.height <= 100_000_000).then_some(size)
}
