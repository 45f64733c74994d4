//! `db`: to a file, to a Rust test, and to a real MongoDB.

use std::collections::BTreeMap;
use std::net::TcpListener;
use std::process::Command;

use reenact_tests::{Folder, Ran, Running, Site, free_port, project, reenact_binary};

const SCRIPT: &str =
    "print $mongo;\ndb b: 1, a: 'é \"q\"' + $nl, b: 2, c.d: null;\ndb;\nprint 1 / 0;";
const RECORDS: &str = r#"{"selescript_version":"1.2.2","data":{"b":"2","a":"é \"q\"\n","c.d":null}}
{"selescript_version":"1.2.2","data":{}}
"#;

#[test]
fn records_are_whole_lines_whatever_fails() {
    let fills = "s = 'x'; go c: 8 { s = s + s; } go { db s: s; }";
    let files = [("a.ss", SCRIPT), ("fills.ss", fills), ("shop.items.jsonl", "{}")];
    let folder = Folder::with(&files);
    folder.reenact(&["run", "a.ss", "--db", "shop", "--col", "items"]).status(1).printed("null\n");
    assert_eq!(folder.read("shop.items.jsonl"), format!("{{}}\n{RECORDS}"));

    // With a limit on the size of files, a write stops halfway as it does on a full disk.
    folder.reenact(&["test", "fills.ss", "--list"]).passed();
    let mut limited =
        folder.command("sh", &["-c", "trap '' XFSZ; ulimit -f 2; \"$0\" run fills.ss"]);
    Ran::of(limited.arg(reenact_binary()))
        .status(1)
        .said("fills.ss:1: error: cannot write the record");
    let line = format!(r#"{{"selescript_version":"1.2.2","data":{{"s":"{}"}}}}"#, "x".repeat(256));
    assert_eq!(folder.read("ssdb.sscol.jsonl"), (line + "\n").repeat(3));
}

fn scrape_as_the_manual_does() -> Result<(), reenact::Failure> {
    let site =
        Site::of_pages(&[("/stock.html", include_str!("../../../scripts/manual/stock.html"))]);
    #[derive(serde::Deserialize)]
    struct Row {
        item: String,
        left: u32,
    }

    let outcome = reenact::selescript!(
        r#"
        $url = shop + '/stock.html';
        go '//tbody/tr' { db item: @ 'td[1]', left: (@ 'td[2]') ~ '\d+'; }
    "#
    )
    .with("shop", &site.address)
    .run()?;
    let rows = outcome.records::<Row>()?;
    assert_eq!((&*rows[0].item, rows[0].left), ("Tandem", 4));
    Ok(())
}

#[test]
fn a_rust_test_gives_values_and_gets_the_records() {
    let script = reenact::selescript! {
        go c: rows { db label: prefix + $count, flag: is_on, gone: nothing; }
    };
    let given = script.clone().with("rows", 2).with("prefix", "é").with("is_on", true);
    let records: Vec<BTreeMap<String, Option<String>>> =
        given.with("nothing", false).run().unwrap().records().unwrap();
    scrape_as_the_manual_does().unwrap();
    std::fs::remove_file("ssdb.sscol.jsonl").unwrap();
    let record = |label: &str| {
        let fields = [("label", Some(label)), ("flag", Some("true")), ("gone", None)];
        BTreeMap::from(fields.map(|(name, text)| (name.to_owned(), text.map(str::to_owned))))
    };
    assert_eq!(vec![record("é1"), record("é2")], records);

    let failure = script.clone().with("rows", [1]).run().unwrap_err();
    assert_eq!(failure.message(), "the variable `rows`: Selescript has no lists or records");
    let failure = script.with("rows", 1.5).run().unwrap_err();
    assert_eq!(failure.message(), "`1.5` is not a number");
}

/// A server that wants a login, and speaks TLS to those who ask for it.
fn start_mongod(folder: &Folder, port: &str) -> Running {
    let mongod = project().join("target/servers/mongod");
    assert!(mongod.is_file(), "this test needs MongoDB: tests/install-mongod");
    let certificates = "new='openssl req -x509 -newkey rsa:2048 -nodes -days 2'
        $new -subj /CN=authority -keyout ca.key -out ca.pem
        $new -subj /CN=server -keyout key.pem -out own.pem -CA ca.pem -CAkey ca.key \
            -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE
        cat key.pem own.pem > server.pem; mkdir data";
    Ran::of(&mut folder.command("sh", &["-ec", certificates])).passed();
    let mut server = folder.command(mongod, &["--port", port]);
    server.args("--dbpath data --bind_ip 127.0.0.1 --nounixsocket --auth".split(' '));
    server.args("--tlsMode allowTLS --tlsCertificateKeyFile server.pem".split(' '));
    server.args("--tlsCAFile ca.pem --tlsAllowConnectionsWithoutCertificates".split(' '));
    let mut server = Running::start(server.args(["--wiredTigerCacheSizeGB", "0.25"]));
    server.wait_for_output("Waiting for connections");
    server
}

fn pymongo(uri: &str, code: &str) -> Ran {
    let code =
        format!("import json, pymongo, sys\nclient = pymongo.MongoClient(sys.argv[1])\n{code}");
    Ran::of(Command::new("/usr/bin/python3").args(["-X", "utf8", "-c", &code, uri])).passed()
}

#[test]
fn records_reach_mongodb_and_its_password_reaches_no_log() {
    let (folder, port) =
        (Folder::with(&[("a.ss", SCRIPT)]).build(&["a.ss"]), free_port().to_string());
    let _server = start_mongod(&folder, &port);
    let add_user = "client.admin.command('createUser', 'ann', pwd='s3cret', roles=['root'])";
    pymongo(&format!("mongodb://127.0.0.1:{port}"), add_user);
    let uri = format!("mongodb://ann:s3cret@127.0.0.1:{port}/");
    let shown = format!("mongodb://***@127.0.0.1:{port}/\n");
    let ran = folder.reenact(&["run", "a.ss", "--mongo", &uri, "--db", "shop", "--col", "items"]);
    ran.status(1).printed(&shown).said("a.ss:4: error: 1 / 0");
    let mut over_tls = folder.bin_command(&["-s", "a.ss", "--db", "shop", "--col", "items"]);
    over_tls.env("REENACT_MONGO", format!("{uri}?tls=true&tlsCAFile=ca.pem"));
    Ran::of(&mut over_tls).status(1).printed(&shown).said("a.ss:4: error: 1 / 0");
    let list = "for it in client.shop.items.find({}, {'_id': 0}):
        print(json.dumps(it, ensure_ascii=False, separators=',:'))";
    pymongo(&uri, list).printed(&RECORDS.repeat(2));

    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let elsewhere =
        |port: u16| format!("mongodb://ann:s3cret@127.0.0.1:{port}/?serverSelectionTimeoutMS=500");
    for (uri, cause) in [
        (uri.replace("s3cret", "s3cret2"), "Authentication failed"),
        (elsewhere(free_port()), "Connection refused"),
        (elsewhere(silent.local_addr().unwrap().port()), "no server answers"),
        (uri.replace("s3cret", "s3cret/x"), "the driver refuses the URI"),
        (uri.replace("mongodb://", ""), "the driver refuses the URI"),
    ] {
        let ran = folder.bin(&["-s", "a.ss", "-d", "--mongo", &uri]).status(1);
        let ran = ran.said("a.ss:2: error: cannot write the record to ").said(cause);
        assert!(!format!("{ran:?}").contains("s3cret"), "{ran:?}");
    }
    assert!(!folder.path("ssdb.sscol.jsonl").exists());
}
