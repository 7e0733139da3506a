//! The options that name a system, used well and badly.

use super::{assert_learned_door, door};

#[test]
fn bad_options_say_what_to_do() {
    let scratch = door();
    scratch.write("empty", "\n").write("nowhere.ron", r#"(version: 1, inputs: [("a", "A")])"#);
    for (options, message) in [
        ("", "--target"),
        ("--target door.dot --command cat", "cannot be used with"),
        ("--command cat", "--alphabet"),
        ("--command cat --alphabet a,,b", "empty name"),
        ("--command cat --alphabet-file empty", "names no inputs"),
        ("--command cat --alphabet RESET", "--reset-word"),
        ("--connect 7000 --alphabet a", "a host and a port"),
        ("--accepts true --alphabet a --kind mealy", "leave --kind out"),
        ("--target door.dot --alphabet key,kick", "key, push, pull"),
        ("--target door.dot --cache door.sh", "not a cache file"),
        ("--target door.dot --cache same.dot -o same.dot", "its own file"),
        ("--regex '(a|b)*a(a|b){40}'", "smaller counts"),
        ("--system nowhere.ron", "--connect"),
        ("--system door.dot", "line 1"),
    ] {
        scratch.shell(&format!("autolearn learn {options}")).exits(2).says(message);
    }
}

#[test]
fn an_alphabet_chooses_among_the_inputs_of_a_target() {
    let learned = door().shell("autolearn learn --target door.dot --alphabet 'push, pull'");
    assert!(!learned.exits(0).says("1 state ").stdout.contains("key"));
}

#[test]
fn files_are_read_as_windows_saves_them() {
    let utf16 = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let scratch = door();
    scratch.write("inputs", utf16("key \n\npush\npull"));
    let system = r#"(
        version: 1,
        command: "./door.sh",
        inputs: [("key", "key"), ("push", "push"), ("pull", "pull")],
        reset: Send(["RESET"]),
    )"#;
    scratch.write("door.ron", utf16(system));
    for system in ["--command ./door.sh --alphabet-file inputs", "--system door.ron"] {
        scratch.shell(&format!("autolearn learn {system} --tests 50 -o learned.dot")).exits(0);
        assert_learned_door(&scratch);
    }
}
