//! What a test depends on dies in mid-run, or the runner does.

use reenact_tests::{Display, Folder, Ran, Running, reenact_binary, require, wait_for};

/// Each `a-` script says that it is ready and then never ends.
fn suite() -> Folder {
    require("xev", "x11-utils");
    require("zenity", "zenity");
    require("chromedriver", "chromium-driver");
    let settings = "[script.'a-waits.mmr']\nlaunch = 'exec xev > /dev/null'\n\
                    [script.'a-controls.vu']\nlaunch = 'setsid sleep 600 & zenity --info'";
    Folder::with(&[
        ("a-waits.mmr", "click()\nprint(\"ready\")\nwait(600)"),
        ("a-clicks.mmr", "click()\nprint(\"ready\")\nwhile 1\nclick()\nend"),
        ("a-controls.vu", "match [button];\nprintln 'ready';\nwhile true match [button];"),
        ("a-reads.ss", "title = $title;\nprint 'ready';\ngo { title = $title; }"),
        ("b-clicks.mmr", "click()"),
        ("b-counts.mmr", "assert(1 + 1 == 2)"),
        ("reenact.toml", settings),
        ("tmp/kept", ""),
    ])
}

fn start(folder: &Folder, flags: &[&str], tests: &[&str]) -> Running {
    let mut command = folder.command(reenact_binary(), &["test", ".", "--chrome"]);
    command.args(["--nocapture", "--junit=junit.xml"]).args(flags).arg("--").args(tests);
    // Compiling is not what may leave files there.
    folder.reenact(&[&["test", ".", "--list", "--"], tests].concat()).passed();
    let mut running = Running::start(command.env("TMPDIR", folder.path("tmp")));
    running.wait_for_output("ready\n");
    running
}

fn leftovers(folder: &Folder) -> Vec<String> {
    let files = folder.path("tmp").read_dir().unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let names = names.filter(|name| name != "kept" && !name.ends_with(".lock"));
    names.chain(folder.processes()).collect()
}

/// The first test has failed with `cause`, and the second has passed.
#[track_caller]
fn assert_survived(folder: &Folder, running: Running, cause: &str) {
    running.finish().status(1).showed("1 passed; 1 failed").showed(cause);
    let report = folder.read("junit.xml");
    let parsed = roxmltree::Document::parse(&report).unwrap();
    let named = |name| Vec::from_iter(parsed.descendants().filter(|it| it.has_tag_name(name)));
    assert_eq!((named("testcase").len(), named("failure").len()), (2, 1), "{report}");
    assert!(named("failure")[0].attribute("message").unwrap().contains(cause), "{report}");
    assert_eq!(leftovers(folder), [""; 0]);
}

#[test]
fn a_test_whose_desktop_application_or_browser_is_killed_fails_alone_with_the_cause() {
    let folder = suite();
    for (test, victim, cause) in [
        ("a-waits", "Xvfb ", "lost the private desktop: Xvfb was killed by SIGKILL"),
        ("a-clicks", "Xvfb ", "lost the private desktop: Xvfb was killed by SIGKILL"),
        ("a-clicks", "openbox ", "lost the private desktop: openbox was killed by SIGKILL"),
        ("a-controls", "Xvfb ", "lost the private desktop: Xvfb was killed by SIGKILL"),
        ("a-waits", "xev ", "crashed: it was killed by SIGKILL"),
        ("a-reads", "--headless", "the browser has died"),
    ] {
        let running = start(&folder, &["--test-threads=1"], &[test, "b-clicks"]);
        folder.kill(|command| match victim {
            "--headless" => command.contains(victim) && !command.contains("--type="),
            _ => command.starts_with(victim),
        });
        assert_survived(&folder, running, cause);
    }
}

#[test]
fn a_test_whose_vnc_server_is_killed_fails_alone_with_the_cause() {
    let (folder, (server, port)) = (suite(), Display::over_vnc(None));
    let flags = ["--test-threads=1", &format!("--target=vnc://127.0.0.1:{port}")];
    let running = start(&folder, &flags, &["a-clicks", "b-counts"]);
    server.kill();
    assert_survived(&folder, running, &format!("lost the VNC server 127.0.0.1:{port}"));
}

#[test]
fn a_window_s_title_stays_text_in_the_reports() {
    require("zenity", "zenity");
    const TITLE: &str = "<b>& ]]> </script><img src=x> <!--";
    let folder = Folder::with(&[("a.vu", "select [window t:'absent']!;")]);
    let launch = format!("--launch=zenity --info --title '{TITLE}'");
    folder.reenact(&["test", ".", "--junit=junit.xml", "--report=out", &launch]).status(1);
    let junit = folder.read("junit.xml");
    let parsed = roxmltree::Document::parse(&junit).unwrap();
    let failure = parsed.descendants().find(|it| it.has_tag_name("failure")).unwrap();
    assert!(failure.text().unwrap().contains(TITLE), "{junit}");
    let page = folder.read("out/index.html");
    assert!(page.contains(&TITLE.replace('<', "\\u003c")) && !page.contains("<img src=x>"));
}

#[test]
fn a_runner_that_is_killed_outright_leaves_nothing() {
    let folder = suite();
    let desktop = ["Xvfb", "openbox", "dbus-daemon", "at-spi2-registryd", "zenity", "sleep 600"];
    for (test, started) in
        [("a-controls", &desktop[..]), ("a-reads", &["chromedriver", "--headless"])]
    {
        let running = start(&folder, &["--test-threads=1"], &[test]);
        let processes = folder.processes().join("\n");
        assert!(started.iter().all(|name| processes.contains(name)), "{processes}");
        running.signal("KILL");
        running.finish().status(128 + 9);
        // The guards are among the processes, and are the last that could end any other.
        let has_guards = || folder.processes().iter().any(|it| it.contains("reenact-guard"));
        wait_for("the guards to end", || (!has_guards()).then_some(()));
        assert_eq!(leftovers(&folder), [""; 0]);
    }
}

#[test]
fn a_private_desktop_admits_no_other_user_and_opens_no_port() {
    require("xdpyinfo", "x11-utils");
    let folder = suite();
    let launch = "--launch=echo $DISPLAY $DBUS_SESSION_BUS_ADDRESS \
                  $(xprop -root AT_SPI_BUS | cut -d '\"' -f 2) > doors; zenity --info";
    // Open to all, as /tmp is, so that only reenact's own folder is in the way.
    Ran::of(&mut folder.command("chmod", &["a+rx", ".", "tmp"])).passed();
    let _running = start(&folder, &["--test-threads=1", launch], &["a-controls"]);
    let doors = folder.read("doors");
    let [display, session, accessibility] = Vec::from_iter(doors.split_whitespace())[..] else {
        panic!("{doors}");
    };
    let ask = |bus| {
        format!(
            "dbus-send --bus={bus} --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.GetId"
        )
    };
    for (knock, refusal) in [
        (format!("xdpyinfo -display {display}"), "Authorization required"),
        (ask(session), "Permission denied"),
        (ask(accessibility), "Permission denied"),
    ] {
        let run = |prefix: &str| {
            let line = format!("cd / && {prefix} env -i PATH=/usr/bin:/bin {knock}");
            Ran::of(&mut folder.command("sh", &["-c", &line]))
        };
        run("").passed();
        let as_nobody = "$([ $(id -u) = 0 ] || echo sudo -n) setpriv --reuid=65534 --regid=65534 --clear-groups";
        run(as_nobody).status(1).said(refusal);
    }
    let sockets = folder.sockets();
    assert!(!sockets.is_empty());
    for table in ["tcp", "tcp6", "udp", "udp6"] {
        let rows = std::fs::read_to_string(format!("/proc/net/{table}")).unwrap_or_default();
        let is_ours =
            |row: &&str| row.split_whitespace().nth(9).is_some_and(|it| sockets.contains(it));
        assert_eq!(rows.lines().find(is_ours), None);
    }
}
