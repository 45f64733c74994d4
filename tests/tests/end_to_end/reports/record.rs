//! The JUnit and JSON files, however a run ends.

use reenact_tests::{Folder, Ran, Running, reenact_binary};
use serde_json::json;

use super::{FLAKY, record, statuses};

#[test]
fn the_junit_report_is_well_formed_whatever_a_script_prints() {
    let script = "print(\"é <b>& ]]> \\u0012\")\npress(\"<&>\")";
    let folder = Folder::with(&[("a&b.mmr", script), ("fine.mmr", "")]);
    folder.reenact(&["test", ".", "--junit", "out/junit.xml"]).status(1);
    let text = folder.read("out/junit.xml");
    let report = roxmltree::Document::parse(&text).unwrap();
    let first = |tag| report.descendants().find(|node| node.has_tag_name(tag)).unwrap();
    let totals = ["tests", "failures"].map(|name| first("testsuite").attribute(name).unwrap());
    assert_eq!(totals, ["2", "1"]);
    assert_eq!(first("testcase").attribute("name"), Some("a&b.mmr"));
    assert_eq!(first("failure").attribute("message"), Some("\"<&>\" is not one key"));
    assert_eq!(first("system-out").text(), Some("é <b>& ]]> \u{fffd}\n"));
}

#[test]
fn a_test_that_passes_on_a_retry_is_flaky_in_every_report() {
    let folder = Folder::with(&[
        ("flaky.script", FLAKY),
        ("red.script", "put 1\nassert that 1 > 2"),
        ("green.script", "log \"fine\""),
    ]);
    let line = ["test", ".", "--retries=1", "--junit=j.xml", "--json=r.json"];
    folder.reenact(&line).status(1).showed("\nflaky:\n    flaky.script\n").showed("2 passed");
    let record = record(&folder, "r.json");
    assert_eq!(record["format"], 1);
    assert_eq!(statuses(&record), "flaky.script flaky, green.script passed, red.script failed");
    let red = &record["tests"][2]["attempts"];
    assert_eq!(red.as_array().unwrap().len(), 2);
    assert_eq!(red[1]["timeline"][0]["text"], "1\n");
    assert_eq!(red[1]["failure"]["excerpt"][1], json!({"line": 2, "source": "assert that 1 > 2"}));
    let text = folder.read("j.xml");
    let junit = roxmltree::Document::parse(&text).unwrap();
    let count = |tag| junit.descendants().filter(|node| node.has_tag_name(tag)).count();
    assert_eq!(["flakyFailure", "rerunFailure", "failure"].map(count), [1, 1, 1]);
}

#[test]
fn reports_are_whole_when_the_run_is_interrupted_or_killed() {
    let folder = Folder::with(&[
        ("a.script", "put \"waiting\"\nwait 1 hour"),
        ("b.script", "put 2"),
        ("reenact.toml", "report = 'out'\njunit = 'out/j.xml'"),
    ]);
    let line = ["test", ".", "--test-threads=1", "--nocapture"];
    for (signal, cause) in [("INT", "interrupted by Ctrl-C"), ("KILL", "did not finish")] {
        let mut running = Running::start(&mut folder.command(reenact_binary(), &line));
        running.wait_for_output("waiting");
        running.signal(signal);
        running.finish();
        let record = record(&folder, "out/report.json");
        assert_eq!(statuses(&record), "a.script failed, b.script not run");
        for file in ["out/index.html", "out/j.xml", "out/report.json"] {
            assert!(folder.read(file).contains(cause), "{file} after {signal}");
        }
        roxmltree::Document::parse(&folder.read("out/j.xml")).unwrap();
    }
}

#[test]
fn a_page_that_is_not_a_report_is_left_alone() {
    let folder = Folder::with(&[("a.mmr", ""), ("site/index.html", "mine")]);
    folder.reenact(&["test", "a.mmr", "--report=site"]).status(2).said("is not a report");
    assert_eq!(folder.read("site/index.html"), "mine");
    folder.reenact(&["run", "a.mmr", "--json=site/index.html/x"]).status(2).said("cannot write");
}

#[test]
fn a_test_that_fills_the_disk_fails_and_the_report_is_whole() {
    let fill = "open file \"disk/big\"\nrepeat 1000 times\n\
                write \"x\" repeated 100000 times to file \"disk/big\"\nend repeat";
    let folder = Folder::with(&[("a.script", fill), ("b.script", "put 2"), ("disk/.keep", "")]);
    // The small disk is in a mount namespace, so it is gone when the shell ends.
    let shell = "mount -t tmpfs -o size=4m small disk || exit 9
                 \"$0\" test a.script b.script --test-threads=1 --report=disk/out
                 status=$?; cp -r disk/out out; exit $status";
    let binary = reenact_binary().to_str().unwrap();
    let line = ["--map-root-user", "--mount", "sh", "-c", shell, binary];
    Ran::of(&mut folder.command("unshare", &line)).status(1);
    let record = record(&folder, "out/report.json");
    assert_eq!(statuses(&record), "a.script failed, b.script passed");
    let failure = &record["tests"][0]["attempts"][0]["failure"];
    assert!(failure["message"].as_str().unwrap().contains("No space left"), "{failure}");
    assert!(folder.read("out/index.html").ends_with("</html>\n"));
}
