//! The portals Excel and CSV, on files that other programs write and read.

use reenact_tests::{Folder, Ran};

use super::{Package, run};

pub(super) const PACKAGES: &[Package] = &[
    (
        "cells(Path)",
        "book := Excel.Connect(Path);
         for sheet in book.WorkSheets do for column in sheet do for cell in column do
           System.WriteLine(System.NodeName(sheet), ' ', System.NodeName(column), ' ', cell)",
    ),
    (
        "noise",
        "book := Excel.Connect('book.xlsx');
         with book.WorkSheet['Q1.24'] do begin
           check A[1] = 7; check A[2] * 10 = 3; System.Write(A[1], ' ', A[3], ' ', A[4]);
           B[1] := 1; check A[3] = 100; check A[3] = 100 end",
    ),
    (
        "results(Path)",
        "book := Excel.Connect('book.xlsx'); sheet := book.WorkSheet.Cases;
         new[1] := '=1+1'; new[2] := 5 / 2; new[3] := '007'; new[4] := 1.50;
         new[5] := 123456789012345; new[6] := 1234567890123456; new[7] := '<&>' # x'01'; new[8] := '';
         for i := 1 to 8 do sheet.B[i] := new[i];
         if Path = '' then book.Save() else book.Save(Path)",
    ),
    ("absent", "book := Excel.Create('new.xlsx'); x := book.WorkSheet.sheet1.A[1]"),
    (
        "table(Delimiter)",
        "CSV.Delimiter := Delimiter; rows := CSV.Read('in.csv');
         for row in rows do System.WriteLine(row.Name, '|', row['No. of €']);
         rows[3].Name := 'only'; rows[3].extra := 1; CSV.Write('out/copy.csv', rows)",
    ),
];

/// Runs Python with openpyxl in `folder`.
#[track_caller]
fn openpyxl(folder: &Folder, program: &str) -> Ran {
    let imports = "from datetime import *\nfrom openpyxl import *\nfrom openpyxl.styles import *\n";
    let ran =
        Ran::of(&mut folder.command("/usr/bin/python3", &["-c", &(imports.to_owned() + program)]));
    let advice = "this test needs openpyxl: sudo apt-get install python3-openpyxl";
    assert!(!ran.stderr.contains("No module named 'openpyxl'"), "{advice}");
    ran.passed()
}

#[test]
fn every_kind_of_cell_reads_as_text() {
    let folder = Folder::with(&[]);
    openpyxl(
        &folder,
        "b = Workbook(); s = b.create_sheet('2024')
for v in ['A title', None, ' Zoë ', 1e21, 1e-7, -2.50, True, date(2024, 2, 29),
          datetime(2024, 2, 29, 23, 59, 59), timedelta(hours=36), '#N/A']: s.append([v])
b.save('book.xlsx'); s['A1'] = '=1+1'; b.save('fresh.xlsx')",
    );
    let cells = [
        "A title",
        "",
        " Zoë ",
        "1000000000000000000000",
        "0.0000001",
        "-2.5",
        "1",
        "2024-02-29T00:00:00",
        "2024-02-29T23:59:59",
        "36:00:00",
        "#N/A",
    ];
    let expected = String::from_iter(cells.map(|cell| format!("2024 A {cell}\n")));
    run(&folder, "cells.tpk", &["--param", "Path=book.xlsx"]).passed().printed(&expected);
    run(&folder, "cells.tpk", &["--param", "Path=fresh.xlsx"])
        .status(1)
        .said("2024!A1 of \"fresh.xlsx\" holds a formula that was never calculated");
}

#[test]
fn no_binary_noise_enters_and_a_formula_gives_its_stored_value() {
    let folder = Folder::with(&[]);
    // openpyxl stores no formula's value, and rounds what it writes.
    openpyxl(
        &folder,
        r#"import zipfile
b = Workbook(); s = b.active; s.title = 'Q1.24'
for v in [111, 222, 333, time(0, 15)]: s.append([v])
s['A1'].number_format = '0.00'; b.save('plain.xlsx')
with zipfile.ZipFile('plain.xlsx') as old, zipfile.ZipFile('book.xlsx', 'w') as new:
    for name in old.namelist():
        text = old.read(name).replace(b'>111<', b'>7.0000000000000009<')
        text = text.replace(b'>222<', b'>0.30000000000000004<')
        new.writestr(name, text.replace(b't="n"><v>333<', b't="str"><f>TEXT(100,"0000")</f><v>0100<'))"#,
    );
    let ran = run(&folder, "noise.tpk", &[]).passed().printed("7 0100 00:15:00");
    assert_eq!(
        ran.stderr,
        "noise.tpk:5: warning: Q1.24!A3 of \"book.xlsx\" holds a formula, which was not recalculated \
         after the workbook changed\n\
         noise.tpk:5: warning: the changes to \"book.xlsx\" from here on were not saved by `Save`\n"
    );
}

#[test]
fn saving_keeps_the_rest_of_the_workbook_and_text_as_text() {
    let folder = Folder::with(&[]);
    openpyxl(
        &folder,
        "b = Workbook(); s = b.active; s.title = 'Cases'; s['A1'] = '=SUM(B2:B3)'; s['B8'] = 'old'
s['B2'].font = Font(bold=True); b.create_sheet('Notes')['C3'] = 'kept'; b.save('book.xlsx')",
    );
    let before = std::fs::read(folder.path("book.xlsx")).unwrap();
    assert_eq!(run(&folder, "results.tpk", &["--param=Path=out/copy.xlsx"]).passed().stderr, "");
    run(&folder, "results.tpk", &["--param=Path=out"]).status(1).said("cannot save \"out\"");
    assert_eq!(std::fs::read(folder.path("book.xlsx")).unwrap(), before);
    run(&folder, "results.tpk", &["--param=Path="]).passed();
    let expected = "['=1+1', 2.5, '007', '1.50', 123456789012345, '1234567890123456', '<&>_x0001_', \
                    None] s True =SUM(B2:B3) kept\n";
    openpyxl(
        &folder,
        "for name in 'book.xlsx', 'out/copy.xlsx':
    b = load_workbook(name); s = b['Cases']
    print([c.value for c in s['B']], s['B1'].data_type, s['B2'].font.b, s['A1'].value, b['Notes']['C3'].value)",
    )
    .printed(&expected.repeat(2));
}

#[test]
fn what_is_no_workbook_or_no_sheet_is_named() {
    let folder = Folder::with(&[("text.xlsx", "a,b\n"), ("cut.xlsx", "PK\u{3}\u{4}")]);
    for (name, cause) in
        [("text", "it is not an Excel workbook"), ("cut", "it is damaged"), ("no", "No such")]
    {
        let ran = run(&folder, "cells.tpk", &["--param", &format!("Path={name}.xlsx")]).status(1);
        ran.said(&format!("cells.tpk:2: error: cannot open \"{name}.xlsx\": {cause}"));
    }
    run(&folder, "absent.tpk", &[])
        .status(1)
        .said("there is no node `absent.book.WorkSheet.sheet1.A[1]`")
        .said("did you mean `Sheet1`?");
    assert!(!folder.path("new.xlsx").exists());
}

#[test]
fn a_csv_file_gives_the_same_rows_however_it_was_saved() {
    const CLEAN: &str =
        "Name,No. of €,name\n\"Müller, Zoë\",007,\n\"two\n\"\"lines\"\"\",1.50,=A1\n";
    let windows = CLEAN.replace('\n', "\r\n");
    let legacy = |c| if c == '€' { 0x80 } else { c as u8 };
    let forms: [Vec<u8>; 6] = [
        CLEAN.into(),
        format!("\u{feff}{windows}").into(),
        format!("\u{feff}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.chars().map(legacy).collect(),
        format!("\n,,\n{CLEAN}\n,,\n").replace('\n', "\r").into(),
        format!("sep=;\n{}", CLEAN.replace(',', ";").replace("; ", ", ")).into(),
    ];
    let folder = Folder::with(&[]);
    for form in forms {
        folder.write("in.csv", form);
        run(&folder, "table.tpk", &["--param=Delimiter=,"])
            .passed()
            .printed("Müller, Zoë|007\ntwo\n\"lines\"|1.50\n")
            .said("`extra` of row `3` is not written");
        assert_eq!(folder.read("out/copy.csv"), format!("{CLEAN}only,,\n"));
    }
}

#[test]
fn a_csv_file_that_cannot_be_read_as_it_is_says_why() {
    let faults = [
        ("Name;No. of €\nAda;1\n", "headings seem divided by ';': set the portal's Delimiter"),
        ("Name;No. of €\nAda;1,5\n", "headings seem divided by ';': set the portal's Delimiter"),
        ("Orders\n\nName,No. of €\nAda,1\n", "with no title above it"),
        ("Name,No. of €\n\"Ada,1\n", "line 2: a quoted field is never closed"),
        ("Name,Name\n", "line 1: two columns are called \"Name\""),
    ];
    for (text, cause) in faults {
        run(&Folder::with(&[("in.csv", text)]), "table.tpk", &["--param=Delimiter=,"])
            .status(1)
            .said(cause);
    }
    let folder = Folder::with(&[("in.csv", faults[1].0)]);
    run(&folder, "table.tpk", &["--param=Delimiter=;"]).passed().printed("Ada|1,5\n");
}
