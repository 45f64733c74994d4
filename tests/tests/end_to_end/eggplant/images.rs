//! Image search, on a screenshot that stands in for the screen.

use reenact_vision::file::decode;

use super::*;

const CONNECT: &str = "Connect type: \"screenshot\", name: \"screen.png\"\n";

fn on_screenshot(folder: &Folder, script: &str) -> Ran {
    run(folder, &format!("{CONNECT}{script}"), &[])
}

#[test]
fn images_are_found_with_their_hot_spots_inside_search_rectangles() {
    let (black, red) = (cross(BLACK, WHITE), cross(RED, WHITE));
    let folder = with_pictures(&[
        ("screen.png", &screen(&[(&black, 200, 20), (&black, 40, 100), (&red, 100, 150)])),
        ("Images/Black.png", &black),
        ("Images/Sub/Red.png", &red),
    ]);
    folder.write(
        "Images/Sub/Red.imageinfo",
        "\u{feff}{HotSpotX = \"-10.5\"; HotSpotY = 40; tags = (a); }",
    );
    let script = r#"
put ImageLocation("black") && ImageRectangle(image: "BLACK.png") && EveryImageLocation("Black")
put ImageLocation("sub/red") && ImageLocation(imageName: "Sub/Red", hotSpot: (1, 2))
put ImageLocation(image: "Black", searchRectangle: (0, 50, 300, 200))
set the searchRectangle to ((0, 0), "Sub/Red")
put the searchRectangle && ImageLocation("Black") && ImageFound("Sub/Red")
put ImageFound(0, "Sub/Red", "Black") && FoundImageNumber() && FoundImageInfo().imageName
set the searchRectangle to empty
Click "Sub/Red"
put MouseLocation() && ColorAtLocation((110, 160)) && RemoteScreenSize()
put ImageFound(image: "Black", serchRectangle: (0, 0, 1, 1))
"#;
    let expected = "(210,30) (200,20,220,40) ((210,30),(50,110))\n(89.5,190) (101,152)\n(50,110)\n\
                    (0,0,89.5,190) (50,110) false\ntrue 2 Black\n(90,190) 255,0,0 (300,200)\ntrue\n";
    on_screenshot(&folder, script)
        .passed()
        .printed(expected)
        .said("did you mean `searchRectangle`?");
}

#[test]
fn only_the_properties_of_this_search_loosen_it() {
    let (greyed, mut scratched) = (cross(0xff50_5050, WHITE), cross(RED, WHITE));
    scratched.paste(&Picture::filled(Size { width: 3, height: 1 }, BLACK), Point::default());
    let large = sized_cross(30, 0xff00_00ff, 0xffff_ff00);
    let folder = with_pictures(&[
        ("screen.png", &screen(&[(&greyed, 10, 10), (&scratched, 50, 10), (&large, 100, 100)])),
        ("Images/ok.png", &cross(BLACK, WHITE)),
        ("Images/stored.png", &cross(BLACK, WHITE)),
        ("Images/cropped.png", &cross(RED, WHITE)),
        ("Images/red.png", &cross(RED, WHITE)),
        ("Images/solid.png", &cross(RED, RED)),
        ("Images/small.png", &cross(0xff00_00ff, 0xffff_ff00)),
    ]);
    folder.write("Images/stored.imageinfo", "{ImageTolerance = 80;}");
    folder.write("Images/cropped.imageinfo", "{CropRectangle = \"0,2,20,20\";}");
    let script = r#"
put ImageFound("ok") && ImageFound(image: "ok", tolerance: 80) && ImageFound(image: "ok", tolerance: 79)
put ImageFound("stored") && ImageFound(image: "stored", searchType: "precise") && ImageFound("solid")
put ImageFound("red") && ImageFound(image: "red", discrepancy: 3) && ImageFound(image: "red", discrepancy: 2)
put ImageFound(image: "red", discrepancy: "1%") && ImageLocation("cropped")
put ImageFound("small") && ImageLocation(image: "small", scale: 0.5 to 2 by 0.5)
"#;
    let expected =
        "false true false\ntrue false false\nfalse true false\ntrue (60,20)\nfalse (115,115)\n";
    on_screenshot(&folder, script).passed().printed(expected);
}

#[test]
fn a_thin_stroke_that_is_scaled_down_does_not_match_a_blank_screen() {
    let mut stroke = Picture::filled(Size { width: 20, height: 20 }, WHITE);
    stroke
        .paste(&Picture::filled(Size { width: 1, height: 12 }, 0xff40_4040), Point { x: 9, y: 4 });
    let folder = with_pictures(&[("screen.png", &screen(&[])), ("Images/stroke.png", &stroke)]);
    on_screenshot(&folder, "put ImageFound(image: \"stroke\", scale: 0.5)").printed("false\n");
}

#[test]
fn a_collection_matches_by_any_image_that_the_filter_leaves() {
    let (on_red, on_blue) = (cross(BLACK, RED), cross(BLACK, 0xff00_00ff));
    let folder = with_pictures(&[
        ("screen.png", &screen(&[(&on_red, 10, 10), (&on_blue, 50, 50)])),
        ("Images/Any/absent.png", &cross(WHITE, BLACK)),
        ("Images/Any/Deep/blue.png", &on_blue),
        ("Images/Any/red.png", &on_red),
        ("Images/clear.png", &cross(BLACK, 0)),
        ("Images/nothing.png", &cross(0, 0)),
    ]);
    let script = r#"
put EveryImageLocation("Any") && EveryImageLocation("clear")
set the collectionFilter to {name: "red"}
put ImageLocation("Any") && FoundImageName()
put ImageFound("nothing")
"#;
    on_screenshot(&folder, script)
        .status(1)
        .printed("((20,20),(60,60)) ((20,20),(60,60))\n(20,20) Any/red\n")
        .said("cannot use the image nothing: it is wholly transparent");
}

#[test]
fn a_failed_search_names_the_nearest_miss_and_saves_the_screen() {
    let shown = screen(&[(&cross(0xff50_5050, WHITE), 120, 60)]);
    let folder = with_pictures(&[("screen.png", &shown), ("Images/OK.png", &cross(BLACK, WHITE))]);
    on_screenshot(&folder, "Click \"OK\"")
        .status(1)
        .said("main.script:2: error: Image Not Found - the image \"OK\" is not on the screen.")
        .said("is at (120,60,140,80), where 144 of 400 pixels are beyond the tolerance of 45")
        .said("it needs tolerance:80 or discrepancy:144")
        .said("the screen is saved as reenact-results/main/Screen_Error.png");
    let saved = std::fs::read(folder.path("reenact-results/main/Screen_Error.png")).unwrap();
    assert_eq!(decode(&saved).unwrap(), shown);
}

#[test]
fn a_captured_part_can_be_searched_for_and_so_can_one_that_inspect_cuts() {
    let black = cross(BLACK, WHITE);
    let folder =
        with_pictures(&[("screen.png", &screen(&[(&cross(RED, WHITE), 5, 5), (&black, 70, 80)]))]);
    let cut = |region, to| {
        folder.reenact(&["inspect", "--from", "screen.png", "--region", region, "--screenshot", to])
    };
    assert!(!cut("70,80,90,100", "Images/cut.png").passed().stderr.contains("warning"));
    cut("200,100,220,120", "blank.png").passed().said("it also matches at");
    cut("0,0,301,10", "wide.png").status(2).said("300x200");
    let script = "CaptureScreen name: \"part\", rectangle: (5, 5, 25, 25), increment: yes\n\
                  put ImageLocation(the result) && ImageLocation(\"part_0001\") && ImageLocation(\"cut\")";
    on_screenshot(&folder, script).passed().printed("(15,15) (15,15) (80,90)\n");
}

#[test]
fn a_missing_or_corrupt_image_says_so() {
    let folder =
        with_pictures(&[("screen.png", &screen(&[])), ("Images/Submit.png", &cross(RED, WHITE))]);
    folder.write("Images/torn.png", &cross(RED, WHITE).to_png()[..60]);
    on_screenshot(&folder, "put ImageFound(\"Sumbit\")")
        .status(1)
        .said("File Not Found")
        .said("`Submit`?");
    on_screenshot(&folder, "put ImageFound(\"torn\")").status(1).said("torn.png: it is damaged");
}
