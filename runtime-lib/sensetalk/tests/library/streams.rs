use crate::scratch::{Scratch, as_people_save, check, throws};

#[test]
fn chunks_are_read_in_any_encoding() {
    for saved in as_people_save("naïve café  über\nuno,due,tré\nend") {
        Scratch::new().with("in", saved).check(
            r#"
            open file "in" for reading
            read from file "in" for 3
            put it --> naï
            read 2 words from file "in"
            put it --> ve café
            read 1 line from file "in"
            put it -->  über
            read 2 items from file "in"
            put it --> uno,due
            read from file "in" until "é"
            put it --> tré
            read 5 lines from file "in"
            put the result & it --> eof⏎end
            "#,
        );
    }
}

#[test]
fn a_delimiter_may_lie_across_two_blocks() {
    let long = "é".repeat(32_767) + "x<end>tail";
    Scratch::new().with("in", long).check(
        r#"
        open file "in"
        read from file "in" until "<end>"
        put length(it) --> 32773
        write "T" to file "in"
        read from file "in" until eof
        put it && the last 4 chars of file "in" --> ail Tail
        "#,
    );
}

#[test]
fn a_last_line_without_its_end_is_not_a_shortfall() {
    Scratch::new().with("in", "a\nb").check(
        r#"
        open file "in"
        read 1 line from file "in"
        open file "in"
        read 2 lines from file "in"
        put "[" & the result & "]" & it --> []a⏎b
        read 1 line from file "./in"
        put the result --> eof
        "#,
    );
}

#[test]
fn numbers_of_every_size_come_back() {
    check(
        r#"
        open file "n"
        write [-128, 127] as int1 to file "n"
        write 4294967295 as unsigned integer to file "n"
        write -2 as 64-bit integer to file "n"
        write 0.1 as double to file "n"
        seek in file "n" to 0
        read 2 8-bit integers from file "n" into a
        read 1 uint4 from file "n" into b
        read 1 int8 from file "n" into c
        read 2 doubles from file "n" into d
        put a & b & c & d && the result --> (-128,127)(4294967295)(-2)(0.1) eof
        "#,
    );
    throws("open file \"n\"\nwrite 256 as 8-bit integer to file \"n\"", "256 does not fit");
}

#[test]
fn a_file_is_closed_when_the_run_ends() {
    let scratch = Scratch::new().with("cut", "abcdef").with("whole", "abcdef");
    scratch.output("open file \"cut\" for readwrite\nopen file \"whole\" for readwrite\nwrite 1 to file \"cut\"");
    assert_eq!([scratch.bytes("cut"), scratch.bytes("whole")], [&b"1"[..], b"abcdef"]);
}

#[test]
fn unicode_gets_one_mark() {
    let scratch = Scratch::new();
    scratch.output(
        r#"set the defaultStringEncoding to "Unicode"
        open file "wide" for writing
        write "a" to file "wide"
        write "b" to file "wide""#,
    );
    assert_eq!(scratch.bytes("wide"), b"\xff\xfea\0b\0");
}

#[test]
fn a_stream_must_be_open_for_what_is_asked() {
    throws(r#"read from file "x""#, "x\" is not open");
    throws(r#"seek in file "x" to 1"#, "x\" is not open");
    throws("open file \"x\" for writing\nread from file \"x\"", "open only for writing");
    throws(r#"open file "x" for reading"#, "No such file");
    throws(r#"open file ".""#, "it is a folder");
}
