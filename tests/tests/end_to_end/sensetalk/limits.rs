//! Scripts that are very long, very deep or endless.

use reenact_tests::Folder;

#[test]
fn the_longest_and_deepest_scripts_compile() {
    let numbered =
        |count, line: &dyn Fn(usize) -> String| (1..=count).map(line).collect::<String>();
    let steps = numbered(500, &|n| {
        format!("put {n} into v{n}\nadd v{n} to total\nif total > 100000 then exit repeat\n")
    });
    let arms = numbered(400, &|n| format!("else if n = {n} then\nreturn {n} * 2\n"));
    let chain = numbered(150, &|n| format!("function f{n}\nreturn f{}() + 1\nend f{n}\n", n + 1));
    let parts = [
        (format!("repeat 2 times\ntry\n{steps}end try\nend repeat\nput total"), "100128"),
        (format!("put pick(399)\nfunction pick n\nif n = 0 then\n{arms}end if\nend pick"), "798"),
        (format!("put f1()\n{chain}function f151\nreturn 0\nend f151"), "150"),
        (format!("put sum([{}])", numbered(3000, &|n| format!("{n},"))), "4501500"),
        (format!("put 1 into x\nput length(x{})", " & x".repeat(2000)), "2001"),
        (format!("{}put 1\n{}", "try\n".repeat(150), "end try\n".repeat(150)), "1"),
        (format!("put {}", ["param(1)"; 150].join(" + ")), "0"),
    ];
    let folder = Folder::with(&[("all.script", &numbered(parts.len(), &|n| format!("part{n}\n")))]);
    for (index, (script, _)) in parts.iter().enumerate() {
        folder.write(&format!("part{}.script", index + 1), script);
    }
    let expected: String = parts.iter().map(|(_, printed)| format!("{printed}\n")).collect();
    folder.reenact(&["run", "all.script"]).printed(&expected).passed();
}

#[test]
fn endless_scripts_fail_at_their_line_and_alone() {
    let folder = Folder::with(&[
        ("calls.script", "sink\nto sink\n  sink\nend sink"),
        ("caught.script", "try to sink\nput the exception's name\nto sink\nsink\nend sink"),
        ("fine.script", "put 1"),
        ("loop.script", "put 0\nrepeat\n  try\n    repeat\n    end repeat\n  end try\nend repeat"),
        ("text.script", "put 0\nput \"do again\" into again\ndo again"),
        ("reenact.toml", "[script.\"loop.script\"]\ntimeout = 0.2"),
    ]);
    folder
        .reenact(&["test", "."])
        .status(1)
        .showed("calls.script:3: error: calls are nested too deeply: the limit is 10000")
        .showed("in sink, called at calls.script:3 (9999 times)")
        .showed("test caught.script ... ok")
        .showed("test fine.script ... ok")
        .showed("loop.script:4: error: timed out after 0.2 s")
        .showed("text.script:3: error: STMaxCallDepthExceeded");
}
