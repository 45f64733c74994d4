//! Rectangles, rich text, URL text, facts about the system, and `assert`.

use crate::scratch::{Scratch, check, throws};

#[test]
fn a_rectangle_is_the_same_from_any_corners() {
    check(
        r#"
        repeat with each item box of ["8,1,2,5", [2, 1, 8, 5], [[2, 5], "8,1"]]
            put box.topLeft & box.bottomRight & box.center & box.size after seen
        end repeat
        put seen --> (2,1)(8,5)(5,3)(6,4)(2,1)(8,5)(5,3)(6,4)(2,1)(8,5)(5,3)(6,4)
        put x("3,4") && height([640, 480]) --> 3 480
        "#,
    );
    throws("put top([1, 2])", "expected a rectangle");
}

#[test]
fn a_key_that_is_missing_is_not_computed_from_the_text() {
    let scratch = Scratch::new();
    scratch.check(
        r#"
        put {a:"; touch ran #"} into order
        put "[" & order.shell & order.color & order.date & order.size & order.version & "]" --> []
        put {a:1}.JSONFormat --> {"a":1}
        "#,
    );
    assert!(!scratch.path("ran").exists());
}

#[test]
fn keys_are_found_by_their_value() {
    check(
        r#"
        put {c:1, b:"2.0", a:2} into scores
        put scores.keyForValue(2) && allKeysForValue(scores, 2) & keyForValue(scores, 9) --> a (a,b)
        "#,
    );
}

#[test]
fn rich_text_loses_only_its_formatting() {
    check(
        r#"
        put rtfToText("{\rtf1{\*\generator X;}{\colortbl;\red0;}a\tab\{b\}\line \u8364?5 \'93q\'94}") --> a	{b}⏎€5 “q”
        put rtfToText("{\rtf1\uc0 \u-10179 \u-8704 }}}\") --> 😀\
        put rtfToText("plain {text}") --> plain {text}
        "#,
    );
}

#[test]
fn a_url_is_made_again_from_its_parts() {
    check(
        r#"
        put {scheme:"https", user:"a@b", password:"p:/", host:"::1", port:"8443", path:"/ü ?", parameters:"v=1", query:{"k &":["1", "="]}, fragment:"x y"} into parts
        put makeURL(parts) --> https://a%40b:p%3A%2F@[::1]:8443/%C3%BC%20%3F;v=1?k+%26=1&k+%26=%3D#x%20y
        put extractURL(makeURL(parts)) is parts --> true
        put URLDecode("100%+%zz%E9%") --> 100% %zzé%
        put extractURL("docs/a.html").path --> docs/a.html
        "#,
    );
}

#[test]
fn facts_about_the_system_agree_with_its_tools() {
    check(
        r#"
        put the hostName is trim(shell("uname -n")) --> true
        put the machine is trim(shell("uname -m")) --> true
        put the userInfo's ShortName is trim(shell("id -un")) --> true
        put specialFolderPath("home") is trim(shell("echo ~")) --> true
        put processInfo().ProcessID is trim(shell("echo $PPID")) --> true
        put the hostAddresses contains "127.0.0.1" --> true
        put the number of items in specialFolderPath("caches", "all") --> 2
        put the umask is char -3 to -1 of trim(shell("umask")) --> true
        "#,
    );
    let ran = Scratch::new().run(r#"put specialFolderPath("attic")"#);
    assert_eq!((&*ran.output, ran.log.contains("no special folder \"attic\"")), ("\n", true));
}

#[test]
fn a_unit_that_is_not_supported_says_so() {
    throws("put 5 lb", "the unit `lb` is not supported");
}

#[test]
fn a_failed_assertion_shows_both_sides() {
    throws(
        "put 4 into n\nassert that n is 5",
        "AssertionFailed - (assertion: n is 5; actually: 4 IS NOT equal to 5)",
    );
    throws(r#"assert "ab" does not contain "b""#, r#"actually: "ab" IS containing "b""#);
    throws(r#"assert false with exception "no luck""#, "no luck (false: false)");
}

#[test]
fn an_assertion_with_error_fails_the_run_at_its_end() {
    let ran = Scratch::new().run("assert 1 is 2 with error\nput \"went on\"\nexit all");
    assert_eq!((&*ran.output, ran.outcome.unwrap_err().line()), ("went on\n", Some(2)));
    let ran = Scratch::new().run("set the assertionBehavior to \"warning\"\nassert false");
    assert!(ran.outcome.is_ok() && ran.log.contains("warning: Assertion Failed"));
}
