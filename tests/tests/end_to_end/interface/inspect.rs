//! `reenact inspect`.

use super::folder;

#[test]
fn each_line_that_inspect_prints_matches_when_it_is_pasted() {
    let folder = folder();
    let launch =
        r#"zenity --forms --title "Bob's \"{x}\" \\" --add-combo Size --combo-values 'a|b'"#;
    let listing = folder
        .reenact(&["inspect", "--launch", launch])
        .passed()
        .showed(
            "[application t:'zenity']\n[window t:\"Bob's ∂\"∂{x}∂\" ∂\\\" s:document o:1 c:true",
        )
        .showed("\n        [menuItem t:'b' m:[popup t:'' r:{ ")
        .showed("\n    [button t:'OK' r:{ ")
        .stdout;
    let script = listing.lines().map(|line| format!("println card collect {line}!;\n"));
    folder.write("pasted.vu", String::from_iter(script));
    let ones = "1\n".repeat(listing.lines().count());
    folder.reenact(&["run", "pasted.vu", "--launch", launch]).passed().printed(&ones);
    assert_eq!(folder.processes(), [""; 0]);
}
