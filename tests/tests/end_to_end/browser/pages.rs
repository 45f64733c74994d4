//! Reading and filling pages, through the trait that languages use.

use std::sync::Arc;

use reenact_core::browser::{self, Browser, Selector};
use reenact_core::{Console, Settings};
use reenact_tests::{Site, free_port, require};

/// `REENACT_BROWSER=firefox` runs these tests in Firefox.
fn open(html: &str) -> Box<dyn Browser> {
    require("chromedriver", "chromium-driver");
    let make = std::env::var("REENACT_BROWSER").unwrap_or("chrome".to_owned());
    let settings = Settings { browser: browser::Make::parse(&make), ..Settings::default() };
    let (control, console) = (Arc::default(), Arc::new(Console::echoed()));
    let request = browser::Request { settings: &settings, control: &control, console: &console };
    let mut browser = reenact_web::open(&request).unwrap();
    let site = Site::of_pages(&[("/", &format!("<!doctype html>{html}"))]);
    browser.navigate(&site.address).unwrap();
    browser
}

#[test]
fn text_is_what_a_reader_sees() {
    let cases = [
        ("<p class=it>  one \n\t two </p>", "one two"),
        ("<p class=it>é ツ 😀</p>", "é ツ 😀"),
        ("<p class=it>&nbsp;a&nbsp; b&#x200b;</p>", " a  b"),
        ("<p class=it>a<br>b<span hidden>c</span></p>", "a\nb"),
        ("<pre class=it>a  b\nc</pre>", "a  b\nc"),
        ("<p class=it style='text-transform:uppercase'>loud</p>", "LOUD"),
        ("<p class=it hidden>x</p>", ""),
        ("<p class=it style='visibility:hidden'>x</p>", ""),
        ("<div style='opacity:0'><p class=it>x</p></div>", ""),
        ("<div style='height:0;overflow:hidden'><p class=it>x</p></div>", ""),
        ("<p class=it style='position:absolute;left:-900px'>x</p>", ""),
        ("<details><summary>s</summary><p class=it>x</p></details>", ""),
        ("<select><option>a<option class=it>b</select>", "b"),
        ("<input class=it value=v>", ""),
    ];
    let mut browser = open(&cases.map(|(html, _)| html).concat());
    let elements = browser.find_all(None, Selector::Class("it")).unwrap();
    let seen = elements.iter().map(|it| browser.text(Some(it), ".").unwrap().unwrap());
    assert_eq!(Vec::from_iter(seen), cases.map(|(_, text)| text));
    assert_eq!(browser.text(None, "//nothing").unwrap(), None);
}

#[test]
fn a_property_beats_an_attribute_and_selectors_are_text() {
    let odd = r#"1 a'b"c\d] ,#é"#;
    let mut browser = open(&format!(
        "<a href=/to class='x y' data-n=4>go</a><input value=old disabled><input type=checkbox>\
         <input id=\"{0}\" name=\"{0}\">",
        odd.replace('"', "&quot;")
    ));
    let address = browser.url().unwrap();
    let read = [
        ("//a", "href", Some(&*format!("{address}to"))),
        ("//a", "class", Some("x y")),
        ("//a", "data-n", Some("4")),
        ("//a", "data-m", None),
        ("//input", "disabled", Some("true")),
        ("//input[2]", "disabled", None),
        ("//input[2]", "checked", None),
    ]
    .map(|(xpath, name, value)| (xpath, name, value.map(str::to_owned)));
    for (xpath, name, value) in read {
        assert_eq!(browser.attribute(None, xpath, name).unwrap(), value, "{xpath} {name}");
    }

    let field = browser.find(None, "//input[3]").unwrap().unwrap();
    for by in [Selector::Id(odd), Selector::Name(odd)] {
        assert_eq!(browser.find_all(None, by).unwrap(), std::slice::from_ref(&field));
    }
    for by in [Selector::Tag("a, input"), Selector::Class("x,y"), Selector::Class("")] {
        assert_eq!(browser.find_all(None, by).unwrap(), []);
    }
    for text in ["first", "é ツ ❤ 😀", ""] {
        browser.fill(&field, text).unwrap();
        assert_eq!(browser.attribute(Some(&field), ".", "value").unwrap().unwrap(), text);
    }

    let fault = browser.find_all(None, Selector::XPath("//a[")).unwrap_err();
    assert_eq!(fault.message(), "cannot use the XPath `//a[`: it is not valid");
    let fault = browser.text(None, "//a/@href").unwrap_err();
    assert!(fault.message().ends_with("what it selects is not an element"), "{fault}");
    assert!(browser.submit(&field).unwrap_err().message().ends_with("is in no form"));

    for url in [&format!("http://ann:secret@127.0.0.1:{}/", free_port()), "file:///no/such", "x y"]
    {
        let fault = browser.navigate(url).unwrap_err().to_string();
        assert!(fault.contains("cannot open ") && !fault.contains("secret"), "{fault}");
    }
    browser.navigate(&address).unwrap();
    assert!(browser::is_stale(&browser.click(&field).unwrap_err()));
    assert!(browser::is_stale(&browser.text(Some(&field), ".").unwrap_err()));
}
