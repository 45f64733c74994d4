//! Several actors at once, and the settings that name them.

use reenact_tests::{Folder, Ran, reenact_binary};

const ASKER: &str = "peer := [actor t:'Adder'];
    while openSession(peer) <> 'open' ;
    send(peer, { 20, 'and', 22 });
    while not reply reply := receive(peer);
    println actorName(), ' on ', (match [target]).t, ' heard ', reply;
    println closeSession(peer), ' ', closeSession(peer), ' ', send(peer, { 1 });";

const ADDER: &str = "peer := [actor t:'Asker'];
    while openSession(peer) <> 'open' ;
    heard := { };
    while card heard < 3 begin
        word := receive(peer);
        if word heard := heard + { word };
    end;
    send(peer, { heard[3] + heard[2] + heard[1] + ' from ' + (match [target]).t });";

const HEARD: &str = "Asker on dry-run heard 22and20 from dry-run-2\ndone undefined false\n";

#[test]
fn actors_are_named_by_flags_the_environment_or_the_file() {
    let config = "target = 'dry-run'\n[script.'in/asker.vu']\nactors = ['Asker', 'Adder=in/adder.vu']\n\
                  [script.'in/adder.vu']\ntest = false";
    let folder = Folder::with(&[("in/asker.vu", ASKER), ("in/adder.vu", ADDER)]);
    let line = [
        "run",
        "--actor",
        "Asker=in/asker.vu",
        "--actor",
        "Adder=in/adder.vu",
        "--target",
        "dry-run",
    ];
    folder.reenact(&line).passed().printed(HEARD);
    let mut run = folder.command(reenact_binary(), &["run", "in/asker.vu", "--target", "dry-run"]);
    Ran::of(run.env("REENACT_ACTORS", "Asker,Adder=in/adder.vu")).passed().printed(HEARD);
    folder
        .reenact(&["run", "--actor", "A=gone.vu", "in/asker.vu"])
        .status(2)
        .said("gone.vu: error");
    folder.reenact(&["run", "--actor", "A"]).status(2).said("no script is named");

    folder.write("reenact.toml", config);
    folder.reenact(&["test", "in", "--nocapture"]).passed().showed("1 passed").showed(HEARD);
}

#[test]
fn actors_share_targets_and_a_verdict() {
    let lend = "if actorName() = 'Ann' begin
            move a:{ 7,8 };
            releaseTarget();
            while openSession([actor t:'Bo']) <> 'open' ;
            exit;
        end;
        releaseTarget();
        while openSession([actor t:'Ann']) <> 'open' ;
        println acquireTarget('dry-run-3'), acquireTarget('spare', 'Mars'), acquireTarget('dry-run');
        println (match [mouse]).p, releaseTarget(), acquireTarget('spare'), (match [target]).t;";
    let endless = "task down() begin down(); end;\nif actorName() = 'Bo' down();\nwhile true ;";
    let folder = Folder::with(&[
        ("lend.vu", lend),
        ("idle.vu", ""),
        ("endless.vu", endless),
        ("slip.vu", "if actorName() = 'Bo' x := 1 / 0; else println 'fine';"),
        ("case.vu", "println 'a' = 'A', 'a' ~= /A/, isMember('a', { 'A' });"),
        ("reenact.toml", "target = 'dry-run'\nnamed-target = ['spare=dry-run']"),
    ])
    .build(&["."]);
    folder
        .bin(&["run", "lend.vu", "--actors", "Ann,Bo", "--actor", "Cy=idle.vu"])
        .passed()
        .printed("move 7 8\n430\n{ 7,8 }00spare\n");
    folder
        .bin(&["run", "endless.vu", "--actors", "Ann,Bo"])
        .status(1)
        .said("endless.vu:1: error: calls are nested too deeply: the limit is 1000")
        .said("in the actor Bo");
    folder
        .bin(&["run", "slip.vu", "--actors", "Ann,Bo"])
        .status(1)
        .printed("fine\n")
        .said("in the actor Bo");
    folder
        .bin(&["run", "endless.vu", "--actors", "A,B", "--timeout", "0.1"])
        .status(1)
        .said("timed out");
    folder.bin(&["run", "--actor", "A=gone.vu"]).status(2).said("holds no script `gone.vu`");
    folder.bin(&["run", "idle.vu", "--actors", "A,A"]).status(2).said("a different name");
    folder.bin(&["run", "case.vu"]).printed("truetruetrue\n");
    folder.bin(&["run", "case.vu", "--case-sensitive"]).printed("falsefalsefalse\n");
}
