use crate::scratch::{check, throws};

#[test]
fn every_format_reads_back_as_the_same_colour() {
    check(
        r#"
        put 0 into wrong
        repeat with each item style of ["Alpha", "RGBA", "HSBA", "CMYKA"]
            set the colorFormat to style
            repeat with each item name of keys(the namedColors)
                put color(color(name) as text) into again
                repeat with each item part of ["red", "green", "blue", "alpha"]
                    if abs(again.(part) - color(name).(part)) > 0.005 then add 1 to wrong
                end repeat
            end repeat
        end repeat
        put wrong --> 0
        "#,
    );
}

#[test]
fn colours_convert_between_models() {
    check(
        r##"
        put color("HSB, 0.75, 0.5, 1") --> 191,128,255
        put color("cmyk, 0, 1, 1, 0.2") --> 204,0,0
        put color(1, 2, 3) && color("Dark Red") && color(["WA", 0.2, 1]) --> 1,2,3 139,0,0 51,51,51
        put hue("yellow") && black("teal") && white("blue") --> 0.166667 0.5 0.114
        put (color("navy") is [0, 0, 128]) && (color("navy") is "#000080") --> true true
        set the colorFormat to "wa"
        put color("#ffffff") --> WA, 1.000, 1.000
        "##,
    );
}

#[test]
fn what_is_not_a_colour_is_refused() {
    check(
        r##"
        put each item of ["256,0,0", "1,2", "#12345", "#+12345", "RGB,1,1", "", "HSB,2,0,0"] where each is a color --> ()
        "##,
    );
    throws(r#"put red("mauve")"#, r#"expected a color, found "mauve""#);
    throws(r#"set the namedColors.mauve to "soon""#, "expected a color");
    throws(r#"set the colorFormat to "Pantone""#, "Pantone");
}
