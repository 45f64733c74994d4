//! What holds alike for all the languages.

use reenact_tests::{Folder, Ran, project, reenact_binary};

struct Language {
    name: &'static str,
    extension: &'static str,
    /// A script with this text in a comment, that prints it.
    printing: fn(&str) -> String,
}

const LANGUAGES: &[Language] = &[
    Language {
        name: "roboto",
        extension: "mmr",
        printing: |text| {
            format!("** {text}\nprint(\"{}\")\n", text.replace('\\', "\\\\").replace('"', "\"\""))
        },
    },
    Language {
        name: "selescript",
        extension: "ss",
        printing: |text| format!("// {text}\nprint '{text}';\nunused = 'two\nlines';\n"),
    },
    Language {
        name: "sensetalk",
        extension: "script",
        printing: |text| format!("-- {text}\nput \\\n<<{text}>>\nget <<two\nlines>>\n"),
    },
    Language {
        name: "thistle",
        extension: "tpk",
        printing: |text| {
            let (comment, text) = (text.replace('}', ")"), text.replace('\\', "\\\\"));
            format!("package P;\nbegin\n{{ {comment} }}\nSystem.WriteLine('{text}')\nend.\n")
        },
    },
    Language {
        name: "vu",
        extension: "vu",
        printing: |text| format!("# {text}\nprintln '{text}';\n"),
    },
];

#[test]
fn a_new_suite_passes_and_replaces_no_file() {
    let folder = Folder::with(&[("roboto/.gitignore", "mine")]);
    for Language { name, .. } in LANGUAGES {
        folder.reenact(&["new", name, "--language", name]).passed().said("reenact test");
    }
    folder.reenact(&["check", "."]).passed().said("0 errors, 0 warnings");
    folder.reenact(&["test", ".", "--include-ignored"]).passed().showed("10 passed; 0 failed");
    assert_eq!(folder.read("roboto/.gitignore"), "mine");

    folder.write("used/terminal.mmr", "mine");
    folder.reenact(&["new", "used", "--language=roboto"]).status(2).said("terminal.mmr is there");
    assert_eq!(folder.read("used/terminal.mmr"), "mine");
    assert_eq!(folder.path("used").read_dir().unwrap().count(), 1);
    folder.reenact(&["new", "used/terminal.mmr", "--language=vu"]).status(2).said("cannot write");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_rust() {
    let code_page = |text: &str, high: [u8; 3]| {
        let byte = |c| "éà€".chars().position(|it| it == c).map_or(c as u8, |at| high[at]);
        Vec::from_iter(text.chars().map(byte))
    };
    let folder = Folder::with(&[]);
    for Language { extension, printing, .. } in LANGUAGES {
        let (name, clean) = (format!("a.{extension}"), printing("déjà vu, café à 5 €"));
        let translated = |bytes: &[u8]| {
            folder.write(&name, bytes);
            folder.reenact(&["translate", &name]).passed()
        };
        let expected = translated(clean.as_bytes()).showed("\"déjà vu, café à 5 €\"").stdout;
        for line_end in ["\n", "\r\n", "\r"] {
            let text = clean.replace('\n', line_end);
            let mut forms = vec![code_page(&text, [0x8e, 0x88, 0xdb])];
            // Virtual User takes CR for the sign of a Mac.
            if (*extension, line_end) != ("vu", "\r") {
                forms.push(code_page(&text, [0xe9, 0xe0, 0x80]));
            }
            for text in [format!("\u{feff}{text}"), text] {
                forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
                forms.push(text.into());
            }
            forms.iter().for_each(|bytes| _ = translated(bytes).printed(&expected));
        }
    }
}

#[test]
fn text_and_file_names_stay_text_in_the_rust() {
    const TEXT: &str = "\"); panic!(\"{}{0}\"); */ /* \\\" \"# \\u{0} \u{202e}\u{2028} //! \\";
    const STEM: &str = "\"); } mod {x} \\ \n #[ \u{202e}";
    let folder = Folder::with(&[]);
    for Language { extension, printing, .. } in LANGUAGES {
        folder.write(&format!("*/ {STEM}/{STEM}.{extension}"), printing(TEXT));
    }
    let ran = folder.reenact(&["test", ".", "--show-output"]).passed();
    assert_eq!(ran.stdout.matches(&format!("\n{TEXT}\n")).count(), LANGUAGES.len(), "{ran:?}");
}

/// `tests/bench limits` times the same refusals, on longer scripts.
#[test]
fn input_past_a_limit_is_refused_within_a_gigabyte() {
    let folder = Folder::with(&[]);
    Ran::of(&mut folder.command(project().join("tests/scripts/past-limits"), &["60000"])).passed();
    let capped = |arguments: &[&str]| {
        let mut shell = folder.command("sh", &["-c", "ulimit -v 1048576 && exec \"$@\"", "sh"]);
        Ran::of(shell.arg(reenact_binary()).args(arguments))
    };
    let scripts_in = |limit: &'static str| {
        let files = folder.path(limit).read_dir().unwrap();
        files.map(move |it| format!("{limit}/{}", it.unwrap().file_name().to_string_lossy()))
    };
    for (limit, cause) in [("size", "a script is 32 MB"), ("nesting", "the limit is 200 levels")] {
        scripts_in(limit)
            .for_each(|it| _ = capped(&["check", &it]).status(2).said(&it).said(cause));
    }
    assert_eq!(scripts_in("size").count(), LANGUAGES.len());
    // Parsed to its end, a chain of this length would not fit.
    for script in scripts_in("nesting").filter(|it| it.contains("chain")) {
        let (text, link) =
            (folder.read(&script), if script.ends_with(".script") { "x - " } else { "x + " });
        folder.write(&script, text.replacen(link, &link.repeat(6_000_000), 1));
        capped(&["check", &script]).status(2).said("the limit is 200 levels");
    }

    let test = ["test", "calls", "image", "--target=dry-run"];
    // The compiler is not under the cap.
    folder.reenact(&[&test[..], &["--list"]].concat()).passed();
    let report =
        capped(&[&test[..], &["--test-threads=1"]].concat()).status(1).showed("0 passed").stdout;
    let failure = |script: &str| report.split("\n---- ").find(|it| it.starts_with(script)).unwrap();
    for script in scripts_in("calls").filter(|it| !it.ends_with(".tuc")) {
        let limit = if script.ends_with(".vu") { 1000 } else { 10000 };
        assert!(failure(&script).contains(&format!("the limit is {limit}\n")), "{report}");
    }
    const PIXELS: &str = "20000x20000, and the limit is 100 megapixels";
    assert!(failure("image").contains(PIXELS), "{report}");
    capped(&["inspect", "--from=image/Images/huge.png", "--screenshot=a.png"])
        .status(2)
        .said(PIXELS);
    capped(&["run", "calls/endless.mmr", "--screen=20000x20000"]).status(2).said("--screen");
}
