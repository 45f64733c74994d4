//! VNC servers that behave as TigerVNC cannot be made to.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread::{self, JoinHandle};

use super::*;

/// What a client sent.
enum Asked {
    Update { is_whole: bool },
    Key { keysym: u32, is_down: bool },
    Pointer { buttons: u8 },
}

const ONLY_A_SIZE: &[u8] = &[0, 0, 0, 1, 0, 0, 0, 0, 1, 44, 0, 200, 0xff, 0xff, 0xff, 0x21];

fn update(picture: &Picture) -> Vec<u8> {
    let pixels = picture.pixels().iter().flat_map(|pixel| pixel.to_le_bytes());
    ONLY_A_SIZE[..12].iter().copied().chain([0; 4]).chain(pixels).collect()
}

/// Serves a screen of 300x200 in RFB 3.3 to one client. `answer` gives `None` to hang up.
fn serve<T: Default + Send + 'static>(
    mut answer: impl FnMut(&mut T, Asked) -> Option<Vec<u8>> + Send + 'static,
) -> (String, JoinHandle<T>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let target = format!("--target=vnc://{}", listener.local_addr().unwrap());
    let serving = thread::spawn(move || {
        let (mut client, mut state) = (listener.accept().unwrap().0, T::default());
        let greeting = [b"RFB 003.003\n".as_slice(), &[0, 0, 0, 1], &[1, 44, 0, 200], &[0; 20]];
        client.write_all(&greeting.concat()).unwrap();
        bytes(&mut client, 13).unwrap();
        while let Ok(asked) = next(&mut client)
            && let Some(reply) = answer(&mut state, asked)
            && client.write_all(&reply).is_ok()
        {}
        state
    });
    (target, serving)
}

fn bytes(client: &mut TcpStream, count: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; count];
    client.read_exact(&mut bytes).map(|()| bytes)
}

fn next(client: &mut TcpStream) -> io::Result<Asked> {
    loop {
        match bytes(client, 1)?[0] {
            0 => _ = bytes(client, 19)?,
            2 => _ = bytes(client, 3).and_then(|it| bytes(client, usize::from(it[2]) * 4))?,
            3 => return bytes(client, 9).map(|it| Asked::Update { is_whole: it[0] == 0 }),
            4 => {
                let it = bytes(client, 7)?;
                let keysym = u32::from_be_bytes([it[3], it[4], it[5], it[6]]);
                return Ok(Asked::Key { keysym, is_down: it[0] == 1 });
            }
            _ => return bytes(client, 5).map(|it| Asked::Pointer { buttons: it[0] }),
        }
    }
}

fn folder() -> Folder {
    with_pictures(&[
        ("Images/red.png", &cross(RED, WHITE)),
        ("Images/black.png", &cross(BLACK, BLACK)),
    ])
}

#[test]
fn shift_is_pressed_for_a_server_that_only_knows_keys() {
    let (target, serving) = serve(|(typed, is_shifted): &mut (String, bool), asked| {
        match asked {
            Asked::Key { keysym: 0xffe1, is_down } => *is_shifted = is_down,
            Asked::Key { keysym, is_down: true } => {
                let keys = ["aA", "bB", "cC", ";:", "-_", "9(", "0)", "1!"];
                let key = keys.iter().find(|key| key.contains(keysym as u8 as char)).unwrap();
                typed.extend(key.chars().nth((*is_shifted).into()));
            }
            Asked::Update { is_whole: true } => return Some(update(&screen(&[]))),
            _ => {}
        }
        Some(Vec::new())
    });
    run(&folder(), "TypeText \"a:b_C(1)\"", &[&target]).passed();
    assert_eq!(serving.join().unwrap().0, "a:b_C(1)");
}

#[test]
fn neither_an_unsent_nor_an_old_screen_is_searched() {
    let (target, _) = serve(|(has_begun, is_clicked): &mut (bool, bool), asked| {
        Some(match asked {
            Asked::Update { .. } if !std::mem::replace(has_begun, true) => ONLY_A_SIZE.to_vec(),
            Asked::Update { is_whole: true } => {
                update(&screen(&[(&cross(RED, WHITE), if *is_clicked { 200 } else { 10 }, 10)]))
            }
            Asked::Pointer { buttons } => {
                *is_clicked |= buttons == 1;
                Vec::new()
            }
            _ => Vec::new(),
        })
    });
    let script = "put ImageFound(0, \"black\")\nClick \"red\"\nput ImageLocation(\"red\")";
    run(&folder(), script, &[&target, "--pauses=off"]).passed().printed("false\n(210,20)\n");
}

#[test]
fn a_wait_ends_on_a_screen_that_sends_nothing_or_nothing_new() {
    for idle in [&[], ONLY_A_SIZE] {
        let (target, _) = serve(move |(): &mut (), asked| match asked {
            Asked::Update { is_whole: true } => {
                Some(update(&screen(&[(&cross(RED, WHITE), 0, 0)])))
            }
            _ => Some(idle.to_vec()),
        });
        let script = "WaitFor 3600, \"red\"\nWaitFor 1, \"black\"";
        run(&folder(), script, &[&target]).status(1).said(":2: error: Image Not Found - after 1 s");
    }
}

#[test]
fn a_server_that_drops_stalls_or_talks_nonsense_fails_the_script() {
    let second_answers = [
        (None, "it closed the connection"),
        (Some(Vec::new()), "it does not answer"),
        (Some(vec![99]), "unknown type 99"),
    ];
    for (then, cause) in second_answers {
        let (target, _) =
            serve(move |has_begun: &mut bool, _| match std::mem::replace(has_begun, true) {
                false => Some(update(&screen(&[]))),
                true => then.clone(),
            });
        let ran = run(&folder(), "WaitFor 3600, \"red\"", &[&target]).status(1);
        ran.said("main.script:1: error: lost the VNC server 127.0.0.1:").said(cause);
    }
}
