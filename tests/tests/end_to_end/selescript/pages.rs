//! Scripts in Chromium, on pages that are served on loopback.

use std::fs;

use reenact_tests::{Folder, Ran, Site, free_port, project, require};
use reenact_vision::file::decode;

/// Runs `script` on the site's page `/`. Its first line is line 2.
fn run(site: &Site, script: &str) -> (Folder, Ran) {
    require("chromedriver", "chromium-driver");
    let script = format!("site = '{}'; $url = site;\n{script}", site.address);
    let folder = Folder::with(&[("a.ss", &script)]);
    let ran = folder.reenact(&["run", "a.ss", "--chrome"]);
    (folder, ran)
}

#[test]
fn a_form_is_filled_in_and_sent() {
    let form = "<form action=/done method=post><input name=who value=old><textarea name=note></textarea>\
                <input type=checkbox name=agrees><input name=plain value=old></form>";
    let site = Site::of_pages(&[("/", form), ("/done", "<title>Danke schön</title>")]);
    let script = r#"
        type 'Zoë ', x: '//input', '"你好" ', u: 'a&b', null;
        go tag: 'textarea' { type 'one', $nl, 'two'; print @ value:; }
        go name: 'agrees' { print @ checked:; click; print @ checked:; }
        type xpath: '//*[@name="plain"]';
        click '//absent';
        submit w: '//textarea';
        print $title, ' ', $url ~ '/\w+$';"#;
    let ran = run(&site, script).1.passed().printed("one\ntwo\nnull\ntrue\nDanke schön /done\n");
    ran.said("a.ss:7: warning: nothing matches `//absent`, so `click` did nothing");
    let sent = site.visits().into_iter().find(|visit| visit.method == "POST").unwrap().body;
    let who = "Zo%C3%AB+%22%E4%BD%A0%E5%A5%BD%22+a%2526bnull";
    assert_eq!(sent, format!("who={who}&note=one%0D%0Atwo&agrees=on&plain="));
}

#[test]
fn loops_visit_what_their_selectors_match() {
    let page = r#"<table><tr id="it's &quot;1&quot;"><td>ä<td class="x a.b">b<tr><td>c<td name="]'">d</table>
        <a href=next>Say "it's"</a> <a href=/other>other</a><p hidden>unseen</p>"#;
    let script = r#"
        go '//tr' {
            go tag: 'td' { print $depth, $count, @; }
            go c: 1 { print 'row ', $count, ' ', @ 'td[2]'; }
        }
        go id: "it's " + '"1"' { print @ 'td'; }
        go class: 'a.b' { print @; }
        go name: "]'" { print @; }
        go linktext: 'Say "' + "it's" + '"' { print (@ href:) == site + '/next' & 'absolute'; }
        go plinktext: "it'" { print @ absent:; }
        go id: 'none', x: '//td', c: 1 { print @; }
        go '//td', id: null, c: 1 { print @ 'body//a[2]'; }
        go '//absent' { print 'never'; }
        print '[', @ '//p', ']', @ '//absent';"#;
    let expected =
        "21ä\n22b\nrow 1 b\n21c\n22d\nrow 1 d\nä\nb\nd\nabsolute\nnull\nä\nother\n[]null\n";
    run(&Site::of_pages(&[("/", page)]), script).1.passed().printed(expected);
}

#[test]
fn late_rows_are_visited_and_a_stale_element_ends_only_its_loop() {
    let list = "<title>one</title><ul><li>1<li>2</ul><a href=/two>next</a>
        <button onclick=\"fetch('/more').then(it => it.text()).then(rows =>
            document.querySelector('ul').insertAdjacentHTML('beforeend', rows))\">more</button>";
    let site =
        Site::of_pages(&[("/", list), ("/more", "<li>3<li>4"), ("/two", "<title>two</title>")]);
    let script = "
        go '//li' {
            print @;
            $count == 2 | $continue;
            click '//button';
            go min: 5 { !@ '//li[4]'; }
        }
        go c: 2 {
            go '//li' { click w: '//a'; print $title; print @; print 'never'; }
            print 'pass ', $count;
        }
        $url = site;
        go '//ul' { $url = site; go 'li' { print 'never'; } print 'still here'; type 'x'; print 'never'; }
        click w: '//li';";
    let ran = run(&site, script).1.status(1);
    let ran = ran.printed("1\n2\n3\n4\ntwo\npass 1\npass 2\nstill here\n");
    ran.said("a.ss:15: error: `//li` is still on the page after 5 s");
}

#[test]
fn screenshots_go_to_files_and_to_variables() {
    let page = "<div style='width: 40px; height: 30px; background: red'></div>";
    let script = "
        shot f: 'shots/page.png';
        shot '//div', file: 'box.png', mem: 'plain', html: 'tag';
        tag == \"<img src='data:image/png;base64,\" + plain + \"'>\";
        name = 'computed';
        go '//div' { shot x: '.', mem: name; }
        computed == plain;
        shot '//absent', f: 'none.png', mem: 'plain';
        print plain ~ '^.{8}';
        print @ '//div[';";
    let (folder, ran) = run(&Site::of_pages(&[("/", page)]), script);
    ran.status(1).printed("iVBORw0K\n").said("a.ss:11: error: ").said("`//div[`");
    let size = |name| decode(&fs::read(folder.path(name)).unwrap()).unwrap().size();
    assert_eq!((size("box.png").width, size("box.png").height), (40, 30));
    assert!(size("shots/page.png").width > 1000);
    assert!(!folder.path("none.png").exists());
}

#[test]
fn an_unreachable_page_fails_its_line_and_keeps_the_records() {
    let script = format!("db n: 1;\n$url = 'http://ann:s3cret@127.0.0.1:{}/';", free_port());
    let (folder, ran) = run(&Site::of_pages(&[("/", "")]), &script);
    let ran = ran.status(1).said("a.ss:3: error: ").said("REFUSED");
    assert!(!ran.stderr.contains("s3cret"), "{}", ran.stderr);
    assert!(folder.read("ssdb.sscol.jsonl").ends_with("{\"n\":\"1\"}}\n"));
}

#[test]
fn the_example_scraper_writes_every_row() {
    let folder = Folder::with(&[]);
    let mut copy = folder.command("cp", &["-r"]);
    Ran::of(copy.arg(project().join("examples/selescript")).arg("a #1 é")).passed();
    folder.reenact(&["run", "a #1 é/catalogue.ss", "--chrome"]).passed().printed("5 bicycles\n");
    let records = folder.read("ssdb.sscol.jsonl");
    let records =
        Vec::from_iter(records.lines().map(|line| line.split_once("\"data\":").unwrap().1));
    assert_eq!(records[1], r#"{"model":"Vélo pliant","price":"15","page":"Town bicycles"}}"#);
    assert_eq!(records[4..], [r#"{"model":"Tandem","price":"35","page":"Touring bicycles"}}"#]);
}
