use crate::scratch::{Scratch, as_people_save, check, throws};

const PEOPLE: &str = r#"((City:"Köln", Name:"Lee, Max"),(City:"Oslo", Name:"Zoë"))"#;

#[test]
fn csv_reads_alike_however_it_was_saved() {
    let forms = [
        "Name,City\n\"Lee, Max\",Köln\nZoë,Oslo",
        "Name;City\r\nLee, Max;Köln\r\n;\r\n\r\nZoë;Oslo\r\n",
        "\n\nName\tCity\t\rLee, Max\tKöln\t\rZoë\tOslo\t\r",
        "Name, City\n\"Lee, Max\", Köln\nZoë, Oslo\n",
        "sep=|\nName|City\nLee, Max|Köln\nZoë|Oslo\n",
        " \"Name\" , City \n \"Lee, Max\" , \"Köln\"\nZoë,Oslo\n\u{1a}",
    ];
    for saved in forms.iter().flat_map(|form| as_people_save(form)) {
        let read = Scratch::new().with("in", &saved).output(r#"put CSVValue(file "in")"#);
        assert_eq!(read, PEOPLE, "{}", String::from_utf8_lossy(&saved));
    }
}

#[test]
fn any_text_survives_csv_and_json() {
    check(
        r##"
        reset random with seed 11
        put quote & return & tab & ", ;|\=é😀a0" into pool
        put [] into rows
        repeat 200 times
            insert {a:"x" & any char of pool & any char of pool, b:any char of pool & any char of pool} nested after rows
        end repeat
        put standardFormat(CSVValue(CSVFormat(rows))) is standardFormat(rows) --> true
        put standardFormat(JSONValue(JSONFormat(rows))) is standardFormat(rows) --> true
        put CSVValue("007# a", {delimiter:"#", asLists:yes, trimValues:yes}) --> ((007,a))
        put CSVValue("") & CSVValue("only,header") & CSVValue("a,b" & return & "1") --> ()()((a:"1", b:""))
        "##,
    );
}

#[test]
fn malformed_csv_names_its_line() {
    let fails = |text: &str, part| {
        Scratch::new().with("in", text).throws(r#"put CSVValue(file "in")"#, part);
    };
    fails("a,b\r\n\r\n1,\"2\r\n3,4", "Invalid CSV - line 3: a quoted field is never closed");
    fails("a,b\n\"1,2\n\"3\",4", "line 2: a quoted field goes on after its closing quote");
    fails(
        "a,b\r\n1,2\r\n1,2,3",
        "line 3: \"3\" is in column 3, which has no name in the header on line 1",
    );
    fails("Staff list,\nName,City\nIda,Oslo", "line 2: \"City\" is in column 2");
    fails("id,ID\n1,2", "line 1: two columns are called \"ID\"");
}

#[test]
fn json_keeps_its_types() {
    check(
        r#"
        put JSONValue(<<{"n": 1.25e-9, "id": 9007199254740993, "s": "007", "t": true, "z": null, "e": {}, "l": [[]]}>>) into reply
        put JSONFormat(reply) --> {"e":{},"id":"9007199254740993","l":[[]],"n":1.25e-9,"s":"007","t":true,"z":null}
        put (reply.z is missing value) && (reply.s is missing value) --> true false
        put JSONFormat([1..3, 2 > 1, empty]) --> [[1,2,3],true,""]
        "#,
    );
    for saved in as_people_save("{\r\n \"name\": \"Zoë\"\r\n}\r\n") {
        Scratch::new().with("in", saved).check(r#"put JSONValue(file "in").name --> Zoë"#);
    }
}

#[test]
fn malformed_json_names_its_place() {
    throws(
        r#"put JSONValue("[1," & return & "2,]")"#,
        "Invalid JSON - trailing comma at line 2 column 3",
    );
    throws("put JSONValue(empty)", "Invalid JSON - EOF");
    throws("put JSONFormat(1 / 0)", "a number that JSON can hold");
    Scratch::new()
        .with("in", "[".repeat(100_000))
        .throws(r#"put JSONValue(file "in")"#, "recursion limit");
}

#[test]
fn data_is_never_run_as_code() {
    let json =
        r#"JSONValue(<<{"asTextFormat": "[[1 + 1]]", "script": "to size\nreturn 9\nend size"}>>)"#;
    let script = format!(
        "set it to {json}\nput ((it as text) contains \"[[1 + 1]]\") && (\"size\" is in handlerNames(it))"
    );
    assert_eq!(Scratch::new().output(&script), "true false");
    let row = "set it to item 1 of CSVValue(\"asTextFormat\" & return & \"[[1 + 1]]\")\nput it";
    assert_eq!(Scratch::new().output(row), "(asTextFormat:\"[[1 + 1]]\")");
    assert_eq!(
        Scratch::new().output(&row.replace("put it", "set it.asTextFormat to \"[[3]]\"\nput it")),
        "3"
    );
}
