//! A generated suite under cargo test and nextest, whose processes share one report.

use reenact_tests::{Folder, Ran};

use super::{record, statuses};

/// Counts each script's runs. One times out on its first, and one's process dies under it.
const PREPARE: &str = r#"
use std::{fs, process, thread, time::Duration};

pub fn prepare(script: reenact::Script) -> reenact::Script {
    let name = format!("{script:?}").split('"').nth(1).unwrap().to_owned();
    let runs = fs::read_to_string(format!("{name}.ran")).unwrap_or_default() + "1";
    fs::write(format!("{name}.ran"), &runs).unwrap();
    if name == "killed.mmr" {
        // The script's thread has its name, and starts once the try is on record.
        let is_it = |task: fs::DirEntry| fs::read(task.path().join("comm")).is_ok_and(|it| it == b"killed.mmr\n");
        thread::spawn(move || {
            while !fs::read_dir("/proc/self/task").unwrap().flatten().any(is_it) {
                thread::yield_now();
            }
            process::Command::new("sh").args(["-c", "kill -KILL $PPID"]).status()
        });
        return script;
    }
    match &*runs {
        "1" if name == "flaky.mmr" => script.timeout(Duration::from_millis(1)),
        _ => script.target("dry-run"),
    }
}
"#;

fn cargo(folder: &Folder, within: &str, line: &str) -> Ran {
    let mut command = folder.command("cargo", &Vec::from_iter(line.split(' ')));
    Ran::of(command.current_dir(folder.path(within)).env("REENACT_REPORT", folder.path("out")))
}

#[test]
fn a_suite_is_reported_retried_archived_and_partitioned() {
    let names = ["a", "b", "c", "d", "e"];
    let folder = Folder::with(&[("elsewhere/.keep", "")]);
    names.iter().for_each(|name| folder.write(&format!("s/{name}.mmr"), "assert(1)"));
    ["s/flaky.mmr", "s/killed.mmr"].iter().for_each(|file| folder.write(file, "wait(900000)"));
    folder.reenact(&["generate", "s", "-o", "suite"]).passed();
    folder.write("suite/prepare.rs", PREPARE);
    let reported = || statuses(&record(&folder, "out/report.json"));

    cargo(&folder, "suite", "test -- --exact a flaky").status(101);
    assert_eq!(reported(), "a.mmr passed, flaky.mmr failed");

    folder.remove("suite/flaky.mmr.ran");
    cargo(&folder, "suite", "nextest run --retries 1 --no-fail-fast -E not(test(/^[a-d]$/))")
        .status(100)
        .said("1 flaky");
    assert_eq!(reported(), "e.mmr passed, flaky.mmr flaky, killed.mmr failed");
    assert!(folder.read("out/index.html").contains("its process was killed"));

    cargo(&folder, "suite", "nextest archive --archive-file ../elsewhere/all.tar.zst").passed();
    // nextest wants a manifest in the folder that stands for the workspace, and nothing else.
    std::fs::rename(folder.path("suite/Cargo.toml"), folder.path("elsewhere/Cargo.toml")).unwrap();
    ["s", "suite"].iter().for_each(|gone| std::fs::remove_dir_all(folder.path(gone)).unwrap());
    let mut in_reports = Vec::new();
    for part in 1..=2 {
        let archive = "nextest run --archive-file all.tar.zst --workspace-remap . -E test(/^.$/)";
        cargo(&folder, "elsewhere", &format!("{archive} --partition count:{part}/2")).passed();
        in_reports.extend(reported().split(", ").map(str::to_owned));
    }
    in_reports.sort();
    assert_eq!(in_reports, names.map(|name| format!("{name}.mmr passed")));
    assert_eq!(names.map(|name| folder.read(&format!("elsewhere/{name}.mmr.ran"))), ["1"; 5]);
    assert_eq!(folder.processes(), [""; 0]);
}
