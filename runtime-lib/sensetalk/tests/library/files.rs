use std::fs;
use std::time::Duration;

use reenact_core::Settings;

use crate::scratch::{Scratch, as_people_save, check, throws};

#[test]
fn each_run_has_a_current_folder_of_its_own() {
    let before = std::env::current_dir().unwrap();
    std::thread::scope(|scope| {
        for name in ["one", "two", "three"] {
            scope.spawn(move || {
                let script = "set the folder to \"sub\"\nput file \"name\" & shell(\"cat name\")";
                assert_eq!(Scratch::new().with("sub/name", name).output(script), name.repeat(2));
            });
        }
    });
    assert_eq!(std::env::current_dir().unwrap(), before);
    throws(r#"set the folder to "absent""#, "there is no folder");
}

#[test]
fn a_file_reads_alike_however_it_was_saved_and_is_saved_that_way_again() {
    let edited = as_people_save("Grüße\nzwölf\nmehr é");
    for (saved, edited) in as_people_save("Grüße\n5 €\n").iter().zip(edited) {
        let scratch = Scratch::new().with("in", saved);
        scratch.check(
            r#"
            put file "in" --> Grüße⏎5 €⏎
            put file "in" as data into file "copy"
            put "zwölf" into line 2 of file "in"
            put "mehr é" after file "in"
            "#,
        );
        assert_eq!((&scratch.bytes("copy"), scratch.bytes("in")), (saved, edited));
    }
}

#[test]
fn a_guess_at_the_encoding_is_reported() {
    let ran = Scratch::new().with("old", b"caf\xe9").run(r#"put file "old""#);
    assert!(ran.log.contains("is not UTF-8, so it is read as WindowsCP1252"), "{}", ran.log);
}

#[test]
fn one_stray_byte_does_not_garble_the_rest() {
    let ran = Scratch::new().with("mixed", b"Zo\xc3\xab caf\xe9").run(r#"put file "mixed""#);
    assert_eq!(
        (&*ran.output, ran.log.contains("has bytes that are not UTF-8")),
        ("Zoë café\n", true)
    );
}

#[test]
fn binary_files_keep_every_byte() {
    let bytes: Vec<u8> = (0..=255).rev().collect();
    let scratch = Scratch::new().with("in", &bytes);
    let script = r#"
        put file "in" into file "copy"
        put <00> into byte 1 of file "in"
        put <ff> after file "in"
        put <fe> before file "in""#;
    assert_eq!(scratch.run(script).log, "");
    assert_eq!(scratch.bytes("copy"), bytes);
    assert_eq!(scratch.bytes("in"), [&[0xfe, 0], &bytes[1..], &[0xff]].concat());
}

#[test]
fn the_encoding_is_the_scripts_to_choose() {
    let scratch = Scratch::new().with("latin", b"\xe9t\xe9");
    scratch.check(
        r#"
        set the defaultStringEncoding to "ISOLatin1"
        put file "latin" into word1
        set the defaultStringEncoding to "utf-8"
        put word1 into file "plain"
        repeat with each item name of the availableStringEncodings
            set the defaultStringEncoding to name
            put "abc" into file "any"
            if file "any" is not "abc" then put name
        end repeat
        set the defaultStringEncoding to "UTF16BigEndian"
        put "é" as data --> <00e9>
        "#,
    );
    assert_eq!(scratch.bytes("plain"), "été".as_bytes());
    scratch.throws(
        "set the defaultStringEncoding to \"ASCII\"\nput \"é\" into file \"plain\"",
        "ASCII has no 'é'",
    );
    assert_eq!(scratch.bytes("plain"), "été".as_bytes());
    throws(r#"set the defaultStringEncoding to "Morse""#, "Morse");
}

#[test]
fn runs_that_add_to_one_file_lose_no_line() {
    let scratch = Scratch::new();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                scratch
                    .output("repeat 200 times\nput \"x\" & return after file \"log\"\nend repeat")
            });
        }
    });
    assert_eq!(scratch.bytes("log"), "x\n".repeat(800).as_bytes());
}

#[test]
fn a_failed_write_is_the_result_and_a_warning() {
    let scratch = Scratch::new().with("kept", "old");
    let ran = scratch
        .run("set the locked of file \"kept\" to true\nput 1 into file \"kept\"\nput the result");
    assert!(ran.output.ends_with("kept\": it is read-only\n") && ran.log.contains("read-only"));
    assert_eq!(scratch.bytes("kept"), b"old");
}

#[test]
fn nothing_is_overwritten_or_deleted_by_mistake() {
    let scratch = Scratch::new().with("a", "1").with("b", "2").with("box/c", "3");
    scratch.throws(r#"copy file "a" as "b""#, "b\" already exists");
    scratch.throws(r#"rename file "a" as "b""#, "b\" already exists");
    scratch.throws(r#"move file "box/c" to "../b""#, "b\" already exists");
    scratch.throws(r#"copy folder "box" into folder "box/inner""#, "is inside it");
    scratch.throws(r#"delete file "box""#, "it is a folder");
    scratch.throws(r#"delete folder "a""#, "it is a file");
    scratch.throws(r#"delete folder """#, "is empty");
    scratch.throws(r#"put 1 into file "C:\data\x""#, "Windows drive");
    scratch.throws(r#"create file "d" with {typeCode:"TEXT"}"#, "only the classic Mac");
    scratch
        .check(r#"put filesAndFolders() & files("box") & file "a" & file "b" --> (a,b,box)(c)12"#);
}

#[test]
fn links_are_followed_for_reading_and_not_for_deleting() {
    let scratch = Scratch::new().with("real/data", "1");
    scratch.check(
        r#"
        create link "links/alias" to folder "real"
        put 2 into file "links/alias/data"
        copy folder "links" as "twin"
        put the entry type of link "twin/alias" && the entry type of folder "twin/alias" --> SymbolicLink Folder
        delete folder "links"
        put file "real/data" --> 2
        "#,
    );
}

#[test]
fn permissions_are_read_and_set() {
    check(
        r#"
        set the umask to 27
        put 1 into file "new/made"
        put the permissions of folder "new" && the permissions of file "new/made" --> rwxr-x--- rw-r-----
        set the other permissions of file "new/made" to "read, execute"
        put the other permissions of file "new/made" && the owner permissions of file "new/made" --> read,execute read,write
        set the permissions of folder "new" to "rwxrwxrwx, sticky"
        put the permissions of folder "new" && fileDescription("new").NSFilePosixPermissions --> rwxrwxrwx, sticky 1023
        put the owner name of file "new/made" is the userInfo's ShortName --> true
        "#,
    );
    throws(r#"put the size of file "absent""#, "cannot find the size of");
    throws("set the umask to 9", "three digits from 0 to 7");
}

#[test]
fn paths_come_in_several_forms() {
    check(
        r#"
        put pathList("C:\Users\ann") && filePath(pathList("C:\Users\ann")) --> (C:,/,Users,ann) C:/Users/ann
        put lastPathComponent("a/b/") && lastPathComponent("/") && fileExtension("a.d/b") & "." --> b / .
        put resolvedFilePath("/a/./b/../../../c") && folder("/") --> /c /
        put resolvedFilePath("~/x") is specialFolderPath("home") & "/x" --> true
        put 1 into file "deep\er\x"
        put item 1 of files("deep/er") into found
        put file found && lastPathComponent(folder(found)) --> 1 er
        "#,
    );
}

#[test]
fn a_pipe_that_nobody_writes_does_not_outlast_the_time_limit() {
    let scratch = Scratch::new();
    let settings = Settings { timeout: Some(Duration::from_millis(500)), ..Settings::default() };
    scratch.output("shell \"mkfifo pipe\"");
    let failure = scratch.run_with("put file \"pipe\"", settings).outcome.unwrap_err();
    assert_eq!((failure.message(), failure.line()), ("timed out after 0.5 s", Some(2)));
    fs::write(scratch.path("pipe"), "").unwrap();
}
