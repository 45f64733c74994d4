//! One run of the `tesseract` program.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command};
use std::time::Duration;

use reenact_core::tools::{self, Tool};
use reenact_core::{Control, Failure, Rect, Result};

use super::Reading;
use super::layout::Word;
use super::prepare::Pass;

pub const TESSERACT: Tool =
    Tool { program: "tesseract", package: "tesseract-ocr", purpose: "reading text on the screen" };

pub(super) const BLOCK: &str = "6";
pub(super) const SCATTERED: &str = "11";

const LIMIT: Duration = Duration::from_secs(300);

/// Eggplant's names for languages, and Tesseract's.
#[rustfmt::skip]
const LANGUAGES: &[(&str, &str)] = &[
    ("Arabic", "ara"), ("Bulgarian", "bul"), ("Chinese", "chi_sim"), ("ChinesePRC", "chi_sim"),
    ("ChineseTaiwan", "chi_tra"), ("Czech", "ces"), ("Danish", "dan"), ("Digits", "eng"),
    ("Dutch", "nld"), ("English", "eng"), ("Finnish", "fin"), ("French", "fra"), ("German", "deu"),
    ("Greek", "ell"), ("Hebrew", "heb"), ("Hungarian", "hun"), ("Italian", "ita"),
    ("Japanese", "jpn"), ("Korean", "kor"), ("Norwegian", "nor"), ("Polish", "pol"),
    ("Portuguese", "por"), ("PortugueseBrazilian", "por"), ("PortugueseStandard", "por"),
    ("Romanian", "ron"), ("Russian", "rus"), ("Spanish", "spa"), ("Swedish", "swe"),
    ("Thai", "tha"), ("Turkish", "tur"), ("Ukrainian", "ukr"), ("Vietnamese", "vie"),
];

/// Ends the program if the run is stopped while it reads.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub(super) fn read(
    image: &[u8],
    pass: Pass,
    reading: &Reading,
    control: &Control,
) -> Result<Vec<Word>> {
    tools::require(&[TESSERACT])?;
    let mut command = Command::new(TESSERACT.program);
    command.args([
        "stdin",
        "stdout",
        "--psm",
        pass.layout,
        "--dpi",
        &(96 * pass.scale).to_string(),
    ]);
    command.args(["-l", &codes(reading.language.as_deref().unwrap_or("eng"))?]);
    // Its threads cost more than they gain, and tests run side by side anyway.
    command.args(["-c", "tessedit_create_tsv=1"]).env("OMP_THREAD_LIMIT", "1");
    if let Some(characters) = &reading.characters {
        command.arg("-c").arg(format!("tessedit_char_whitelist={characters} "));
    }
    let fault = |error: io::Error| Failure::error(format!("cannot run tesseract: {error}"));
    let mut start = || {
        let [mut input, output, log] =
            [tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?];
        input.write_all(image).and_then(|()| input.rewind())?;
        command.stdin(input).stdout(output.try_clone()?).stderr(log.try_clone()?);
        Ok((Running(command.spawn()?), output, log))
    };
    let (mut running, output, log) = start().map_err(fault)?;
    let status = control.poll(LIMIT, || running.0.try_wait().map_err(fault))?;
    let status = status.ok_or_else(|| fault(io::ErrorKind::TimedOut.into()))?;
    let log = contents(log).map_err(fault)?;
    if let Some(code) =
        log.split("Failed loading language '").nth(1).and_then(|it| it.split('\'').next())
    {
        let package = format!("sudo apt-get install tesseract-ocr-{}", code.replace('_', "-"));
        return Err(
            Failure::refused(format!("tesseract lacks the language `{code}`")).hint(package)
        );
    }
    if !status.success() {
        return Err(Failure::error(format!("tesseract failed: {status}\n{log}").trim_end()));
    }
    Ok(contents(output).map_err(fault)?.lines().filter_map(word).collect())
}

fn codes(languages: &str) -> Result<String> {
    let code = |name: &str| {
        let name = name.replace(' ', "");
        let known = LANGUAGES.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name));
        let is_code = name.len() >= 3 && name.chars().all(|c| c.is_ascii_lowercase() || c == '_');
        known.map(|(_, code)| (*code).to_owned()).or(is_code.then(|| name.clone())).ok_or_else(
            || {
                Failure::error(format!("there is no language `{name}`"))
                    .hint("give its English name, or its code from `tesseract --list-langs`")
            },
        )
    };
    Ok(languages.split([',', '+']).map(code).collect::<Result<Vec<_>>>()?.join("+"))
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// A row of level 5 is a word.
fn word(row: &str) -> Option<Word> {
    let ["5", .., left, top, width, height, confidence, text] = Vec::from_iter(row.split('\t'))[..]
    else {
        return None;
    };
    let [left, top, width, height] = [left, top, width, height].map(|it| it.parse::<u32>().ok());
    let place = Rect { left: left?, top: top?, right: left? + width?, bottom: top? + height? };
    let confidence = confidence.parse::<f32>().ok()? as u32;
    (!text.trim().is_empty()).then(|| Word { text: text.trim().to_owned(), place, confidence })
}
