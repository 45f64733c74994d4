//! Files that are broken, huge or oddly saved get their result or a clear refusal.

use reenact_tests::Folder;

#[test]
fn a_script_gives_the_same_result_however_it_was_saved() {
    const CLEAN: &str = "** déjà vu\nprint(\"café à 5€\")\nprint(2)\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(bytes).collect()
    };
    let windows_1252 = CLEAN.chars().map(|c| if c == '€' { 0x80 } else { c as u8 });
    let mac_roman = CLEAN.chars().map(|c| match c {
        'é' => 0x8e,
        'à' => 0x88,
        '€' => 0xdb,
        '\n' => b'\r',
        _ => c as u8,
    });
    let forms = [
        ("bom.mmr", format!("\u{feff}{CLEAN}").into_bytes()),
        ("crlf.mmr", CLEAN.replace('\n', "\r\n").into_bytes()),
        ("cr.mmr", CLEAN.replace('\n', "\r").into_bytes()),
        ("utf16le.mmr", utf16(u16::to_le_bytes)),
        ("utf16be.mmr", utf16(u16::to_be_bytes)),
        ("windows.mmr", windows_1252.collect()),
        ("mac.mmr", mac_roman.collect()),
    ];
    let folder = Folder::with(&[]);
    forms.iter().for_each(|(name, bytes)| folder.write(name, bytes));
    let folder = folder.build(&["."]);
    for (name, _) in forms {
        folder.bin(&["run", name]).passed().printed("café à 5€\n2\n");
    }
}

#[test]
fn one_check_shows_every_mistake_with_its_line() {
    let script = "int n\r\n\ttype(\"你好\" n)\r\nintx\r\nclik()\r\nprint(n)\r\n";
    let ran = Folder::with(&[("a.mmr", script)]).reenact(&["check", "a.mmr"]).status(2).printed("");
    insta::with_settings!(
        { snapshot_path => "../../snapshots", prepend_module_to_snapshot => false,
          omit_expression => true },
        { insta::assert_snapshot!("mistakes", ran.stderr) }
    );
}

#[test]
fn nesting_past_the_limit_is_refused_at_its_line() {
    let scripts = [
        format!("print({}1{})", "(".repeat(10_000), ")".repeat(10_000)),
        format!("print({})", ["1"; 10_000].join("+")),
        format!("{}{}", "if 1\n".repeat(10_000), "end\n".repeat(10_000)),
    ];
    for script in scripts {
        let ran = Folder::with(&[("deep.mmr", &script)]).reenact(&["run", "deep.mmr"]).status(2);
        assert!(ran.said("nested too deeply: the limit is 200").stderr.starts_with("deep.mmr:"));
    }
}

/// A parser that backtracks would need far longer than any test's limit for these.
#[test]
fn brackets_are_read_in_one_pass() {
    let closed = format!("print({}1{})", "(".repeat(60), ")".repeat(60));
    let folder = Folder::with(&[("closed.mmr", &closed), ("open.mmr", &closed.replace(')', ""))]);
    folder.reenact(&["run", "closed.mmr"]).passed().printed("1\n");
    folder.reenact(&["check", "open.mmr"]).status(2).said("open.mmr:1:");
}

#[test]
fn what_is_no_script_is_refused_by_name() {
    let folder = Folder::with(&[("notes.txt", "print(1)"), ("empty/readme.md", "")]);
    folder.write("huge.mmr", vec![b'\n'; (32 << 20) + 1]);
    folder.write("picture.mmr", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    for (path, cause) in [
        ("gone.mmr", "cannot read it"),
        ("notes.txt", "its language is unknown"),
        ("empty", "holds no script"),
        ("huge.mmr", "the limit for a script is 32 MB"),
        ("picture.mmr", "error"),
    ] {
        folder.reenact(&["check", path]).status(2).said(path).said(cause);
    }
    folder.reenact(&["run", "notes.txt", "--language", "roboto"]).passed().printed("1\n");
}
