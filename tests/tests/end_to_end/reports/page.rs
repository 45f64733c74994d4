//! The HTML report, opened from disk in Chromium.

use std::sync::Arc;

use reenact_core::browser::{self, Browser, Make, Selector};
use reenact_core::{Console, Picture, Point, Rect, Settings, Size};
use reenact_tests::{Folder, Site, require};
use serde_json::{Value, json};

use super::{FLAKY, record};

struct Page(Box<dyn Browser>);

impl Page {
    fn open(folder: &Folder) -> Self {
        require("chromedriver", "chromium-driver");
        let settings = Settings { browser: Some(Make::Chrome), ..Settings::default() };
        let (control, console) = (Arc::default(), Arc::new(Console::echoed()));
        let request =
            browser::Request { settings: &settings, control: &control, console: &console };
        let mut browser = reenact_web::open(&request).unwrap();
        browser.navigate(&format!("file://{}", folder.path("out/index.html").display())).unwrap();
        Self(browser)
    }

    /// The text of those that show.
    fn texts(&mut self, xpath: &str) -> Vec<String> {
        let all = self.0.find_all(None, Selector::XPath(xpath)).unwrap();
        let texts = all.iter().map(|it| self.0.text(Some(it), ".").unwrap().unwrap());
        texts.filter(|text| !text.is_empty()).collect()
    }

    fn click(&mut self, xpath: &str) {
        let element = self.0.find(None, xpath).unwrap().expect(xpath);
        self.0.click(&element).unwrap();
    }

    fn property(&mut self, xpath: &str, name: &str) -> String {
        self.0.attribute(None, xpath, name).unwrap().expect(xpath)
    }
}

fn steps(record: &Value, test: usize) -> Vec<&Value> {
    let timeline = record["tests"][test]["attempts"][0]["timeline"].as_array().unwrap();
    timeline.iter().filter(|entry| entry["kind"] == "step").collect()
}

fn square(ink: u32) -> Picture {
    let mut square = Picture::filled(Size { width: 20, height: 20 }, 0xff00_0000);
    square.paste(&Picture::filled(Size { width: 10, height: 10 }, ink), Point { x: 5, y: 5 });
    square
}

#[test]
fn the_page_shows_each_step_and_the_nearest_miss() {
    const MARKUP: &str = "é <b>& ]]> </script><img src=x id=injected> <!--";
    let connect = "Connect serverID:\"screen.png\", type:\"screenshot\"";
    let folder = Folder::with(&[
        ("search.script", &format!("{connect}\nClick \"red\"\nTypeText \"x\"\nClick \"green\"")),
        ("a&<i>.script", &format!("put \"{MARKUP}\"\nthrow \"{MARKUP}\"")),
        ("flaky.script", FLAKY),
        ("green.script", "put 1"),
    ]);
    let mut screen = Picture::filled(Size { width: 300, height: 200 }, 0xffff_ffff);
    screen.paste(&square(0xffff_0000), Point { x: 60, y: 100 });
    folder.write("screen.png", screen.to_png());
    folder.write("Images/red.png", square(0xffff_0000).to_png());
    folder.write("Images/green.png", square(0xffff_6400).to_png());
    folder.reenact(&["test", ".", "--report=out", "--retries=1"]).status(1).said("out/index.html");

    let mut page = Page::open(&folder);
    let names = "//nav//*[@class='name']";
    assert_eq!(page.texts("//*[@id='filters']/*"), ["4 all", "2 failed", "1 flaky", "1 passed"]);
    assert_eq!(
        page.texts(names),
        ["a&<i>.script", "search.script", "flaky.script", "green.script"]
    );
    assert_eq!(page.texts("//*[@class='output']/pre"), [MARKUP]);
    assert!(page.texts("//*[@class='failure']/pre")[0].contains(MARKUP));
    assert_eq!(page.0.find(None, "//*[@id='injected']").unwrap(), None);

    page.click("//nav/button[2]");
    assert_eq!(page.texts("//*[@class='step failed']/code"), ["Click \"green\""]);
    assert_eq!(page.property("//img[@class='sought']", "naturalWidth"), "20");
    assert_eq!(page.texts("//*[@class='comparison']//figcaption")[1], "Nearest miss, at 60,100");
    page.click("//*[@class='step'][code='Click \"red\"']");
    assert_eq!(page.property("//*[@class='screen']/img", "naturalWidth"), "300");
    let [screen, mark] =
        ["//*[@class='screen']/img", "//*[contains(@class, 'click')]"].map(|xpath| {
            let element = page.0.find(None, xpath).unwrap().unwrap();
            page.0.reveal(&element).unwrap()
        });
    let across = |it: Rect| (it.left - screen.left) * 300 / screen.size().width;
    assert!(across(mark).abs_diff(70) <= 1, "{mark:?} in {screen:?}");

    page.click("//*[@id='filters']/*[3]");
    assert_eq!(page.texts(names), ["flaky.script"]);
    page.click("//*[@id='filters']/*[1]");
    let search = page.0.find(None, "//input").unwrap().unwrap();
    page.0.fill(&search, "nearest").unwrap();
    assert_eq!(page.texts(names), ["search.script"]);
}

#[test]
fn steps_on_a_desktop_and_in_a_browser_have_their_screens_and_no_typed_text() {
    require("zenity", "zenity");
    let button =
        "<button id=go style='position:absolute;left:30px;top:2000px;width:50px'>Go</button>";
    let site = Site::of_pages(&[("/", button)]);
    let folder = Folder::with(&[
        ("a.script", "TypeText \"sec\" & \"ret\"\nrepeat 2 times\nClick (5, 6)\nend repeat"),
        ("b.ss", &format!("$url = \"{}\";\nclick \"//button\";", site.address)),
        ("reenact.toml", "[script.'a.script']\nlaunch = 'zenity --entry'"),
    ]);
    folder.reenact(&["test", ".", "--report=out", "--chrome", "--pauses=off"]).passed();
    assert!(!folder.read("out/report.json").contains("secret"));
    let record = record(&folder, "out/report.json");
    let (desktop, browser) = (steps(&record, 0), steps(&record, 1));
    let outline = Value::from_iter(desktop.iter().map(|it| json!([it["line"], it["actions"]])));
    let click = json!([3, ["click left at 5,6"]]);
    assert_eq!(outline, json!([[1, ["type 6 characters"]], click, click, [null, []]]));
    assert_ne!(desktop[0]["screen"], desktop[1]["screen"]);
    assert_eq!(Value::from_iter(browser.iter().map(|it| it["line"].clone())), json!([1, 2, null]));
    let mark = &browser[1]["marks"][0];
    assert_eq!(
        [&mark["kind"], &mark["x"], &mark["width"]],
        [&json!("click"), &json!(30), &json!(50)]
    );
    assert!(mark["y"].as_u64() < browser[1]["screen"]["height"].as_u64());
    for screen in desktop.iter().chain(&browser).map(|step| &step["screen"]) {
        let file = std::fs::read(folder.path("out").join(screen["path"].as_str().unwrap()));
        let picture = reenact_vision::file::decode(&file.unwrap()).unwrap();
        assert_eq!(screen["width"], picture.size().width);
    }
}
