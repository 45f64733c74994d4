//! Browsers lent by a real Selenium Grid.

use std::process::Command;

use reenact_tests::{Answer, Running, Site, free_port, project};

use super::endings::{endings, site};

/// A Grid with one slot, so that a browser that is not given back keeps the next run out.
fn start_grid() -> (Running, String) {
    let jar = project().join("target/servers/selenium-server-4.48.0.jar");
    assert!(jar.is_file(), "this test needs Selenium Grid: tests/install-grid");
    let port = free_port().to_string();
    let mut java = Command::new("java");
    java.arg("-jar").arg(jar).args(["standalone", "--host", "127.0.0.1", "--port", &port]);
    java.args("--selenium-manager false --max-sessions 1 -I chrome".split(' '));
    java.args("--session-request-timeout 60 --session-timeout 900".split(' '));
    let mut grid = Running::start(java.env("SE_OFFLINE", "true").env("SE_AVOID_STATS", "true"));
    grid.wait_for_output("Started Selenium Standalone");
    (grid, format!("http://127.0.0.1:{port}"))
}

#[test]
fn a_grid_lends_its_browser_and_always_gets_it_back() {
    let (folder, (_grid, address)) = (endings(&site()), start_grid());
    let run = |script, grid: &str| {
        Running::start(&mut folder.bin_command(&["run", "--chrome", "--grid", grid, script]))
    };
    run("fails.ss", &address).finish().status(1).printed("opened\n");
    let mut interrupted = run("reads.ss", &address);
    interrupted.wait_for_output("opened");
    assert!(!folder.processes().iter().any(|process| process.contains("chromedriver")));
    interrupted.signal("TERM");
    interrupted.finish().status(1).said("interrupted by SIGTERM");
    run("aborts.ss", &format!("{address}/wd/hub")).finish().passed().printed("opened\n");
}

#[test]
fn a_grid_s_password_is_sent_to_it_and_shown_nowhere() {
    let folder = endings(&site());
    let stranger = Site::answering(|_| Answer { status: 401, ..Answer::html("Who are you?") });
    let causes = [
        (stranger.address.clone(), "(401 Unauthorized) is not WebDriver's"),
        (format!("http://127.0.0.1:{}", free_port()), "Connection refused"),
    ];
    for (address, cause) in causes {
        let grid = address.replace("://", "://ann:s3cret@");
        let ran = folder.bin(&["run", "fails.ss", "--debug", "--grid", &grid]).status(1);
        let ran = ran.said("fails.ss:1: error: cannot reach the Grid at http://***@").said(cause);
        assert!(!ran.stderr.contains("s3cret"), "{}", ran.stderr);
    }
    let login = "authorization: Basic YW5uOnMzY3JldA==".to_owned();
    assert!(stranger.visits()[0].headers.contains(&login));
}
