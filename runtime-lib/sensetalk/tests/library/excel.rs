//! Workbooks that openpyxl writes, and reads back.

use std::process::Command;

use crate::scratch::{Scratch, in_own_process};

const STAFF: &str = r#"
book = Workbook()
sheet = book.active
sheet.title = "Staff"
sheet.append(["Name", "Hired On", "Points", "Code"])
sheet.append(["Zoë", datetime(2022, 11, 5, 8), 7.000000000000001, "0100"])
sheet.append([])
sheet.append(["Max", datetime(2001, 2, 3), 0, time(0, 15)])
sheet.append(["Ida", None, 12, True])
sheet["A1"].font = Font(bold=True)
sheet["C2"].number_format = "0.00"
book.create_sheet("Notes")["B2"] = "kept"
"#;
const TABLE: &str =
    "put {type:\"excel\", file:\"book.xlsx\", name:\"staff\", writable:yes} into staff\n";

fn python(scratch: &Scratch, code: &str) -> String {
    let imports = "from datetime import *\nfrom openpyxl import *\nfrom openpyxl.styles import *\n";
    let mut python = Command::new("/usr/bin/python3");
    python.args(["-X", "utf8", "-c", &format!("{imports}{code}")]).current_dir(scratch.path(""));
    let advice = "this test needs openpyxl: sudo apt-get install python3-openpyxl";
    let ran = python.output().expect(advice);
    assert!(ran.status.success(), "{advice}\n{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8_lossy(&ran.stdout).trim().to_owned()
}

fn staff(more: &str) -> Scratch {
    let scratch = Scratch::new();
    python(&scratch, &format!("{STAFF}{more}\nbook.save('book.xlsx')"));
    scratch
}

fn read_back(scratch: &Scratch, expressions: &str) -> String {
    python(
        scratch,
        &format!("book = load_workbook('book.xlsx')\nsheet = book.active\nprint({expressions})"),
    )
}

#[test]
fn cells_read_as_they_show() {
    in_own_process(&[("TZ", "America/New_York")], "", || {
        staff("sheet['XFD1048576'] = 'far'").check(
            r#"
            put Workbook("book.xlsx") into book
            put the worksheetNames of book && the name of book.Worksheet(2) --> (Staff,Notes) Notes
            put Worksheet(book, "STAFF") into sheet
            put sheet.Cell("A2") && Cell(sheet, "b2") && Cell("$C$2") of sheet --> Zoë 2022-11-05 08:00:00 -0400 7
            put sheet.cell(2, 4) && sheet.cell("D", 4) && sheet.cell("D5") && sheet.cell("XFD1048576") --> 0100 00:15:00 true far
            put sheet.cellRange("C4:A5") --> ((Max,2001-02-03 00:00:00 -0500,0),(Ida,,12))
            put sheet.cellRange(rows:[5, 2], columns:["C", "A"]) --> ((12,Ida),(7,Zoë))
            put cellRange() of worksheet("Notes") of "book.xlsx" --> ((,),(,kept))
            "#,
        );
    });
}

#[test]
fn a_store_changes_its_cell_and_keeps_the_rest() {
    let scratch = staff(
        "from openpyxl.chart import *\nchart = BarChart()\n\
         chart.add_data(Reference(sheet, 3, 1, 3, 5))\nsheet.add_chart(chart)\n\
         sheet['E2'] = '=C2*2'\nsheet.merge_cells('F1:G1')\nbook.save('before.xlsx')",
    );
    scratch.check(
        r#"
        put worksheet("book.xlsx", 1) into sheet
        put "=1+1" into sheet.cell("A1")
        add 1.5 to cell("C2") of sheet
        put " <a&b>" & return & "_x0041_" into cell(sheet, "B3")
        put date("2020-02-29") into sheet.cell("B5")
        put [[1, false], ["x"]] into sheet.cellRange("A8:B9")
        put empty into sheet.cell("A4")
        put sheet.cell("A1") && sheet.cell("C2") && sheet.cell("B3") && year(sheet.cell("B5")) --> =1+1 8.5  <a&b>⏎_x0041_ 2020
        "#,
    );
    let cells = "[sheet[at].value for at in 'A1 C2 B5 A8 B8 A9 A4 E2 A2'.split()]";
    assert_eq!(
        read_back(&scratch, cells),
        "['=1+1', 8.5, datetime.datetime(2020, 2, 29, 0, 0), 1, False, 'x', None, '=C2*2', 'Zoë']"
    );
    let styles =
        "sheet['A1'].data_type, sheet['A1'].font.b, sheet['C2'].number_format, sheet.merged_cells";
    assert_eq!(read_back(&scratch, styles), "s True 0.00 F1:G1");
    let changed = "from zipfile import ZipFile\nold, new = ZipFile('before.xlsx'), ZipFile('book.xlsx')\n\
         print(*[it for it in old.namelist() if 'docProps' not in it and old.read(it) != new.read(it)])";
    assert_eq!(python(&scratch, changed), "xl/worksheets/sheet1.xml xl/styles.xml");
}

#[test]
fn records_are_chosen_by_their_columns() {
    let scratch = staff("");
    scratch.check(&(TABLE.to_owned() + r#"
        put the number of records in staff && keys(the first record of staff) --> 3 (code,hired on,name,points)
        put "ida" into name
        put (the record of staff where name is name).points --> 12
        put the name of each item of the records of staff where "Hired On" is not empty and points < 5 --> (Max)
        put (the record of table "Staff" of {type:"excel", file:"book.xlsx"} where points is 99) is empty --> true
        repeat with each item person of the records of staff
            put person.Name & person.color & (person is a property list) after seen
        end repeat
        put seen --> ZoëtrueMaxtrueIdatrue
        "#));
    scratch.throws(
        &(TABLE.to_owned() + "put the records of staff where nmae is 1"),
        "there is no column \"nmae\"",
    );
}

#[test]
fn records_are_changed_added_and_deleted() {
    let scratch = staff("");
    scratch.check(
        &(TABLE.to_owned()
            + r#"
        add 1 to the points of the record of staff where name is "Zoë"
        put the record of staff where name is "Ida" into ida
        delete records from staff where points is 0
        add record {Name:"=Al", points:3} to staff
        set ida.points to 20
        put ida.points && the number of records in staff --> 20 3
        "#),
    );
    let rows = "[(row[0], row[2]) for row in sheet.values]";
    assert_eq!(
        read_back(&scratch, rows),
        "[('Name', 'Points'), ('Zoë', 8), (None, None), ('Ida', 20), ('=Al', 3)]"
    );
    let fails = |statements: &str, part| scratch.throws(&(TABLE.to_owned() + statements), part);
    fails("add record {age:3} to staff", "there is no column \"age\"");
    fails("set staff.writable to no\nadd record {name:3} to staff", "`writable:yes`");
    fails("get the record of staff\ndelete record it\nset it.points to 1", "no longer there");
    fails("put the records of table \"t\" of {type:\"odbc\"}", "an ODBC database is not supported");
}

#[test]
fn rows_that_formulas_may_refer_to_do_not_move() {
    let scratch = staff("book['Notes']['A1'] = '=Staff!C5'");
    scratch.output(&(TABLE.to_owned() + "delete records from staff where name is \"Max\""));
    assert_eq!(read_back(&scratch, "sheet['A4'].value, sheet['C5'].value"), "None 12");
    let ran = scratch.run(r#"put worksheet("book.xlsx", "Notes").cell("A1")"#);
    assert!(ran.log.contains("the formula in A1 of"), "{}", ran.log);
}

#[test]
fn a_workbook_is_made_from_nothing() {
    let scratch = Scratch::new();
    scratch.output(
        r#"add records [{a:1, b:"x"}, {a:2}] to newWorksheet("book.xlsx", "R&D")
        put asTime("13:30") into newWorksheet("book.xlsx", "Second").cell("B2")"#,
    );
    assert_eq!(
        read_back(&scratch, "book.sheetnames, list(sheet.values), book['Second']['B2'].value"),
        "['R&D', 'Second'] [('a', 'b'), (1, 'x'), (2, None)] 13:30:00"
    );
    scratch.throws(r#"get newWorksheet("book.xlsx", "second")"#, "already has a worksheet");
}

#[test]
fn runs_that_share_a_workbook_lose_no_record() {
    let scratch = staff("");
    let script =
        TABLE.to_owned() + "repeat 10 times\nadd record {name:\"new\"} to staff\nend repeat";
    std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(|| scratch.output(&script)))));
    assert_eq!(read_back(&scratch, "sheet.max_row"), "45");
}

#[test]
fn a_bad_workbook_or_value_names_its_cause_and_changes_nothing() {
    let scratch = staff("sheet.insert_rows(1)\nsheet['A1'] = 'Staff list'");
    let whole = scratch.bytes("book.xlsx");
    let scratch = scratch.with("cut.xlsx", &whole[..whole.len() / 2]).with("text.xlsx", "a,b");
    scratch.throws(r#"get workbook("cut.xlsx")"#, "cut.xlsx\": it is damaged");
    scratch.throws(r#"get workbook("text.xlsx")"#, "it is not an Excel workbook");
    scratch.throws(r#"get workbook("absent.xlsx")"#, "No such file");
    scratch.throws(
        r#"get worksheet("book.xlsx", "Pay")"#,
        "no worksheet \"Pay\", only \"Staff\", \"Notes\"",
    );
    scratch.throws(&(TABLE.to_owned() + "put the records of staff"), "row 1 must name the columns");
    let fails = |target: &str, part| {
        scratch.throws(&format!("put {target} of worksheet(\"book.xlsx\")"), part);
    };
    fails("1 into cell(\"A0\")", "a cell such as");
    fails("1 / 0 into cell(\"A1\")", "a cell cannot hold inf");
    fails("format(\"%40000s\", 1) into cell(\"A1\")", "too long for a cell");
    fails("[1, 2, 3] into cellRange(\"A1:B1\")", "do not fit");
    assert_eq!(scratch.bytes("book.xlsx"), whole);
}

#[test]
fn a_delimited_file_is_a_table_too() {
    let scratch = Scratch::new().with("pets.csv", "\u{feff}Name;Legs\r\nRex;4\r\nTweety;2\r\n");
    scratch.output(
        r#"put {type:"csv", file:"pets.csv", writable:yes} into pets
        add record {name:"a;b", legs:8} to pets
        subtract 1 from the legs of the record of pets where name is "Rex"
        delete records from pets where legs is 2"#,
    );
    assert_eq!(scratch.bytes("pets.csv"), "\u{feff}Name;Legs\r\nRex;3\r\n\"a;b\";8\r\n".as_bytes());
}
