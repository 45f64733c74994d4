use crate::scratch::{Scratch, as_people_save, check, throws};

const SHELF: &str = r#"
    set the treeFormat's prettyPrint to false
    put "<shelf><book id='a' lang='en'><title>One</title></book><book id='b'><title>Two</title><!--n--></book></shelf>" as tree into shelf
"#;

#[test]
fn xpath_has_axes_functions_and_attributes() {
    check(
        &(SHELF.to_owned()
            + r#"
        put node "count(//title)" of shelf && all nodes "book/@id" of shelf --> 2 (a,b)
        put node "book[title='Two']/preceding-sibling::book/@lang" of shelf --> en
        put node "../../book[1]/title/text()" of node "book[2]/title" of shelf --> One
        put the nodePath of each item of all nodes "//comment() | /shelf/book[not(@lang)]" of shelf --> (shelf/book[2],shelf/book[2]/comment()[1])
        put node "pamphlet" of shelf is empty --> true
        "#),
    );
    throws(
        &(SHELF.to_owned() + r#"put node "book[" of shelf"#),
        "the XPath \"book[\" is not valid",
    );
    throws(&(SHELF.to_owned() + r#"put 1 into node "pamphlet" of shelf"#), "there is none");
}

#[test]
fn a_change_leaves_copies_alone() {
    check(
        &(SHELF.to_owned()
            + r#"
        put shelf into original
        put "<b>&" into node "book/title" of shelf
        put "!" after node "book/title" of shelf
        put "c" into node "book[2]/@id" of shelf
        delete node "book/@lang" of shelf
        delete node "//comment()" of shelf
        set (node "book[2]/title" of shelf).note to "x" & quote
        insert {year:1999} into node "book[2]" of shelf
        put shelf --> <shelf><book id="a"><title>&lt;b&gt;&amp;!</title></book><book id="c"><title note="x&quot;">Two</title><year>1999</year></book></shelf>
        delete item 1 of shelf
        add properties {wood:"oak"} to shelf
        put shelf.wood && (shelf is a tree) && tree(version:"1.0", a:1).version --> oak true 1.0
        put the text of shelf && the text of original --> Two1999 OneTwo
        "#),
    );
    throws(&(SHELF.to_owned() + r#"set property "a b" of shelf to 1"#), "a name that XML allows");
}

#[test]
fn a_tree_survives_as_text_and_as_a_property_list() {
    let source = r#"<?xml version="1.0" encoding="UTF-8"?><!--top--><!DOCTYPE s:a [<!ENTITY who "Zoë">]><s:a xmlns:s="urn:s" xmlns="urn:d" k="1&#10;2"><?go now?><b>&who; <i>x</i> <i><![CDATA[<y>]]></i></b></s:a>"#;
    Scratch::new().with("in.xml", source).check(
        r#"
        put file "in.xml" as tree into doc
        put the text of node "/s:a/b" of doc && node "namespace-uri(b)" of doc --> Zoë x <y> urn:d
        put (doc as text) as tree is doc --> true
        put value(standardFormat(doc)) as tree is doc --> true
        repeat with each item style of [false, true]
            set the treeFormat's useStandardFormat to style
            if (doc as object) as tree is not doc then put style
        end repeat
        put doc's _xmlinfo's CharacterEncoding && line 3 of doc --> UTF-8 <!DOCTYPE s:a [<!ENTITY who "Zoë">]>
        "#,
    );
}

#[test]
fn xml_reads_alike_however_it_was_saved() {
    for saved in as_people_save("<?xml version='1.0'?>\r\n<a>\r\n <b>Grüße\r\n€</b>\r\n</a>\r\n")
    {
        Scratch::new()
            .with("in", saved)
            .check(r#"put the text of (file "in" as tree) --> Grüße⏎€"#);
    }
    let old =
        Scratch::new().with("in", b"<?xml version='1.0' encoding='ISO-8859-1'?><a>caf\xe9</a>");
    old.check(r#"put line 2 of (file "in" as tree) --> <a>caf&#233;</a>"#);
}

#[test]
fn malformed_xml_names_its_place() {
    throws(
        r#"put ("<a>" & return & "<b></a>") as tree"#,
        "Invalid XML - line 2, column 4: expected 'b' tag",
    );
    throws(r#"put node "a" of "<a>&nbsp;</a>""#, "unknown entity reference 'nbsp'");
    throws(r#"put "<a><b/>" as tree"#, "never closed");
    throws(r#"put file "absent.xml" as tree"#, "the text is empty");
    check(r#"put the nodeType of ("<3 you" as tree) --> Text"#);
}

#[test]
fn entities_are_neither_loaded_nor_unbounded() {
    let read = r#"put file "in" as tree"#;
    let scratch = Scratch::new().with("private", "hidden");
    let path = scratch.path("private");
    let outside =
        format!("<!DOCTYPE a [<!ENTITY e SYSTEM 'file://{}'>]><a>&e;</a>", path.display());
    scratch.with("in", outside).throws(read, "unknown entity reference 'e'");
    let level = |n: u32| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10));
    let nested = format!(
        "<!DOCTYPE a [<!ENTITY e0 'ha'>{}]><a>&e9;</a>",
        String::from_iter((1..10).map(level))
    );
    let wide = format!(
        "<!DOCTYPE a [<!ENTITY e '{}'>]><a>{}</a>",
        "x".repeat(50_000),
        "&e;".repeat(50_000)
    );
    for growing in [nested, wide] {
        Scratch::new().with("in", growing).throws(read, "its entities expand too far");
    }
    let deep = "<a>".repeat(50_000) + &"</a>".repeat(50_000);
    Scratch::new().with("in", deep).throws(read, "nested too deeply");
}

#[test]
fn html_may_leave_out_end_tags() {
    check(
        r#"
        set the treeFormat's prettyPrint to false
        put treeFromHTML("<UL z=1 a><li>a&nbsp;b<ul><li>c</ul><li>d<br></UL>") --> <ul z="1" a=""><li>a b<ul><li>c</li></ul></li><li>d<br></br></li></ul>
        put treeFromHTML("<table><tr><td>1<td><script>a<b</script><tr><td>3</table>") into grid
        put node "count(tr)" of grid && the text of node "tr/td[2]" of grid --> 2 a<b
        "#.replace("a b<ul>", "a\u{a0}b<ul>").as_str(),
    );
    throws(r#"put treeFromHTML("<p class='x")"#, "ends inside a tag");
}
