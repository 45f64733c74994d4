use crate::scratch::{Scratch, check, in_own_process, throws};

#[test]
fn replies_come_from_standard_input() {
    in_own_process(&[], "Zoë\r\n\nsecret\nmaybe\nn\n2\n\nrest\n", || {
        let ran = Scratch::new().run(
            r#"
            ask "Who?" title "Sign in"
            put it
            ask "Where?" with "here"
            put it
            ask password "Code?"
            put it
            repeat 3 times
                answer "Sure?" with "Yes" or "No"
                put it
            end repeat
            read 1 line from input
            put it
            ask "More?"
            put the result
            "#,
        );
        assert_eq!(ran.output, "Zoë\nhere\nsecret\nNo\nNo\nYes\nrest\nCancel\n");
        assert!(
            ran.log.starts_with("Sign in\nWho?\n") && ran.log.contains("Choose one of: Yes, No")
        );
        assert!(!ran.log.contains("secret"));
    });
}

#[test]
fn files_are_picked_by_path() {
    in_own_process(&[], "absent.txt\na.csv\na.txt\nsub/b.txt\n\nreport\nsub\n", || {
        Scratch::new().with("a.csv", "").with("a.txt", "").with("sub/b.txt", "").check(
            r#"
            answer multiple files "Which?" of type "txt"
            put it is [the folder & "a.txt", the folder & "sub/b.txt"] --> true
            ask file "Save as?" of type ".log"
            put it is the folder & "report.log" --> true
            answer folder "Where?"
            put it is the folder & "sub/" --> true
            "#,
        );
    });
}

#[test]
fn no_choice_is_invented_when_input_has_ended() {
    in_own_process(&[], "", || {
        throws(r#"answer "Erase?" with "Yes" or "No""#, "nobody can choose among Yes, No");
        check("answer \"Done\"\nput it --> OK");
    });
}
