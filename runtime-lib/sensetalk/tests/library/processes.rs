use std::fs;
use std::time::Duration;

use reenact_core::Settings;

use crate::scratch::{Scratch, check, throws};

/// Whether the process whose id is in the file `name` has ended.
fn has_ended(scratch: &Scratch, name: &str) -> bool {
    let id = String::from_utf8_lossy(&scratch.bytes(name)).trim().to_owned();
    assert!(id.parse::<u32>().is_ok(), "{name} holds {id:?}");
    fs::read_to_string(format!("/proc/{id}/stat")).map_or(true, |stat| stat.contains(") Z "))
}

#[test]
fn output_is_kept_exactly_and_errors_are_logged() {
    let ran = Scratch::new().run(
        r#"put "[" & shell("printf 'a\n\n'; printf 'b\n\nc' >&2; exit 7") & "]" & the result
        put shell("printf '\377\000'") as data
        shell "echo said"
        put length(shell("head -c 3000000 /dev/zero | tr '\0' x"))
        get shell("kill -KILL $$")
        put the result"#,
    );
    assert_eq!((&*ran.output, &*ran.log), ("[a\n\n]7\n<ff00>\n3000000\n137\n", "b\n\nc\nsaid\n"));
}

#[test]
fn a_program_in_the_background_lives_as_long_as_the_run() {
    let scratch = Scratch::new();
    scratch.check(
        r#"
        shell "sleep 600 & echo $! > plain"
        put shell("setsid sleep 600 & echo $! > detached; printf started") --> started
        shell "kill -0 $(cat plain) && kill -0 $(cat detached)"
        put the result --> 0
        "#,
    );
    assert!(has_ended(&scratch, "plain") && has_ended(&scratch, "detached"));
}

#[test]
fn a_time_limit_ends_a_command_and_its_children() {
    let scripts = [
        "try\nshell \"sleep 600 & echo $! > child; wait\"\nend try",
        "open process \"#1\"\nwrite \"sleep 600 & echo $! > child\" & return to process \"#1\"\n\
         read from process \"#1\" in 1 hour",
    ];
    for script in scripts {
        let scratch = Scratch::new();
        let settings = Settings { timeout: Some(Duration::from_secs(2)), ..Settings::default() };
        let failure = scratch.run_with(script, settings).outcome.unwrap_err();
        assert_eq!(failure.message(), "timed out after 2 s");
        assert!(has_ended(&scratch, "child"));
    }
}

#[test]
fn a_process_is_talked_to_and_ends_when_closed() {
    Scratch::new().with("sub/x", "").check(
        r#"
        open process "sh#a" with options {parameters:["-c", "echo $$; ls; echo $WORD; exec cat"], folder:"sub", environment:{WORD:"a b"}}
        read 1 line from process "sh#a" into id
        read 2 lines from process "sh#a"
        put it --> x⏎a b
        write "héllo" to process "sh#a"
        read from process "sh#a" until end
        put it --> héllo
        close process "sh#a"
        shell "kill -0" && id
        put the result --> 1
        "#,
    );
}

#[test]
fn arguments_stay_text_without_a_shell() {
    check(
        r#"
        set the shellCommand to empty
        put shell("printf", "%s", "$(date); `x` *") --> $(date); `x` *
        "#,
    );
}

#[test]
fn what_cannot_start_throws() {
    throws(
        r#"open process "/no/such/program""#,
        "cannot open the process \"/no/such/program\": No such file",
    );
    throws(
        "set the shellCommand to empty\nshell \"no-such-program\"",
        "cannot run \"no-such-program\"",
    );
    throws(r#"open "no-such-program""#, "cannot run \"no-such-program\"");
    throws(
        "open process \"true\"\nrepeat forever\nwrite \"x\" to process \"true\"\nend repeat",
        "Broken pipe",
    );
}

#[test]
fn a_document_is_opened_with_a_program() {
    check(
        r#"
        open "made by touch" with "touch"
        wait until there is a file "made by touch"
        put the files --> (made by touch)
        "#,
    );
}
