//! The portals HTTP, Process, Desktop and Web, against a server, programs, a window and Chromium.

use reenact_tests::{Answer, Folder, Running, Site, free_port, require};

use super::{Package, command, run};

pub(super) const PACKAGES: &[Package] = &[
    (
        "requests(Site)",
        "HTTP.BaseUrl := Site; reply := HTTP.Get('/json?q=a b');
         for member in reply.Json do if System.NodeType(member) = 'Attribute' then
           System.Write(System.NodeName(member), '=', member, ' ');
         System.WriteLine(reply.Json.list[2].yes, reply.Json['a.b'], reply.Headers['content-type']);
         headers['X-Token'] := 'secret'; reply := HTTP.Post('/gone', 'é=1', headers);
         System.WriteLine(reply.Status, ' ', reply.Body, ' ', System.Defined('reply.Json'));
         HTTP.Request('DELETE', '/item', '');
         HTTP.Timeout := 0.2; HTTP.Get('/never')",
    ),
    (
        "programs",
        "Process.Directory := 'inner';
         done := Process.Run('sh', '-c', 'cat note; printf \"%s\\\\n\\\\n\" \"$0\" >&2; sleep 600 & exit 3', '$x *');
         System.WriteLine(done.ExitCode, '|', done.Output, '|', done.Errors, '|');
         first := Process.Start('sleep', 601); Process.Start('sleep', 602); first.Stop(); first.Stop();
         System.WriteLine('started'); System.Wait(600)",
    ),
    ("slow(Program)", "Process.Timeout := 0.2; Process.Run(Program, 600)"),
    (
        "dialog",
        "Process.Start('sh', '-c', 'zenity --entry --text Customer --ok-label Proceed > typed');
         with Desktop do begin
           ClickText('Customer'); Desktop.Type('wrong'); Key('ctrl', 'a'); Desktop.Type('Zoë 7');
           System.WriteLine(Width, ' ', Height, ' ', System.Pos('Customer', Text()) > 0);
           System.WriteLine(Color(0, 0) <> Color(Width div 2, Height div 2));
           Screenshot('shots/dialog.png'); ClickText('Proceed')
         end;
         local.typed := Process.Run('sh', '-c', 'until [ -s typed ]; do sleep 0.05; done; cat typed');
         System.WriteLine(typed.Output)",
    ),
    (
        "pages(Site)",
        "Web.Browser := 'chrome'; Web.Timeout := 60; page := Web.Connect(Site # '/');
         with page do begin
           System.WriteLine(Title, '|', Text('//b'), '|', Count('//li'), Count('//table'));
           System.WriteLine(Attribute('//li', 'class'), '|', Attribute('//li', 'absent'), '|');
           page.Type('//input', 'Zoë'); Submit('//form'); System.WriteLine(Text('//h1'), '|', Title);
           Url := Site # '/'; Click('//a'); System.WriteLine(Text('//h1'), '|', Url = Site # '/done');
           Screenshot('page.png')
         end;
         Web.Timeout := 0.1; page.Click('//nothing')",
    ),
];

#[test]
fn requests_reach_a_server_and_any_status_is_a_result() {
    let site = Site::answering(|visit| {
        let json = r#"{"z": 1.10, "id": 12345678901234567890123, "e": -25e-3, "n": null,
                       "list": [0, {"yes": true}], "a.b": "\u00e9"}"#;
        match visit.path.starts_with("/json") {
            true => Answer { status: 200, kind: "application/json", body: json.to_owned() },
            false => Answer { status: 404, ..Answer::html("[1]") },
        }
    });
    let folder = Folder::with(&[]);
    run(&folder, "requests.tpk", &["--param", &format!("Site={}", site.address)])
        .status(1)
        .printed(
            "z=1.10 id=12345678901234567890123 e=-0.025 n= a.b=é 1éapplication/json\n404 [1] 0\n",
        )
        .said("/never\": timed out after 0.2 s");
    let visits = site.visits();
    let seen = visits.iter().take(3).map(|it| format!("{} {} {}", it.method, it.path, it.body));
    assert_eq!(Vec::from_iter(seen), ["GET /json?q=a%20b ", "POST /gone é=1", "DELETE /item "]);
    assert!(visits[1].headers.contains(&"x-token: secret".to_owned()));

    let nobody = format!("Site=http://127.0.0.1:{}", free_port());
    run(&folder, "requests.tpk", &["--param", &nobody])
        .status(1)
        .said("requests.tpk:2: error: cannot GET");
}

#[test]
fn programs_run_without_a_shell_and_none_outlives_the_package() {
    let folder = Folder::with(&[("inner/note", "one\ntwo\n")]);
    let mut running = Running::start(&mut command(&folder, "programs.tpk", &["--target=local"]));
    assert_eq!(running.wait_for_output("started\n"), "3|one\ntwo|$x *\n|\nstarted\n");
    let sleeps = |seconds| folder.processes().contains(&format!("sleep {seconds} "));
    reenact_tests::wait_for("the programs that stay", || {
        (sleeps(600) && sleeps(602)).then_some(())
    });
    assert!(!sleeps(601));
    running.signal("TERM");
    running.finish().status(1);

    let slow =
        |program| run(&folder, "slow.tpk", &["--target=local", "--param", program]).status(1);
    slow("Program=sleep").said("cannot run \"sleep\": it did not end within 0.2 s");
    slow("Program=no-such-program").said("cannot run \"no-such-program\": No such file");
    assert_eq!(folder.processes(), [""; 0]);
}

#[test]
fn a_program_shows_its_window_on_the_desktop_that_the_package_drives() {
    require("zenity", "zenity");
    require("tesseract", "tesseract-ocr");
    let folder = Folder::with(&[]);
    let flags = ["--target=private", "--screen=640x400", "--json=report.json", "--timeout=300"];
    run(&folder, "dialog.tpk", &flags).passed().printed("640 400 1\n1\nZoë 7\n");
    assert!(std::fs::read(folder.path("shots/dialog.png")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(folder.processes(), [""; 0]);
    let report = folder.read("report.json");
    for step in
        ["Process.Start", "run sh", "Desktop.ClickText", "click left at", "type 5 characters"]
    {
        assert!(report.contains(step), "no `{step}` in {report}");
    }
}

#[test]
fn a_page_is_read_filled_in_and_closed() {
    require("chromedriver", "chromium-driver");
    let form = "<title>Start</title><li class=first><li><a href=/done>on</a>\
                <form action=/done><input name=who value=old></form><script>setTimeout(() => \
                document.body.insertAdjacentHTML('beforeend', '<b>late</b>'), 300)</script>";
    let site = Site::of_pages(&[("/", form), ("/done", "<title>Done</title><h1>Thanks</h1>")]);
    let folder = Folder::with(&[]);
    run(&folder, "pages.tpk", &["--param", &format!("Site={}", site.address)])
        .status(1)
        .printed("Start|late|20\nfirst||\nThanks|Done\nThanks|1\n")
        .said("pages.tpk:10: error: nothing on the page matches //nothing after 0.1 s");
    assert!(site.visits().iter().any(|visit| visit.path == "/done?who=Zo%C3%AB"));
    assert!(std::fs::read(folder.path("page.png")).unwrap().starts_with(b"\x89PNG"));
    assert_eq!(folder.processes(), [""; 0]);
}
