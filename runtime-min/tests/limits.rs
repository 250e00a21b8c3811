//! The errors for an input that is past a limit.

#![cfg(feature = "alloc")]

#[path = "frozen/relations.rs"]
mod relations;

use landin_runtime::{Entry, Error, ErrorKind};

#[track_caller]
fn check(error: &Error, kind: ErrorKind, shown: &str) {
    assert_eq!((error.kind(), error.to_string().as_str()), (kind, shown));
}

#[test]
fn too_deep() {
    let text = format!("x = {}", "\"{".repeat(300));
    check(&relations::parse(&text).unwrap_err(), ErrorKind::TooDeep, "1:517: this is nested too deeply");
}

#[test]
fn out_of_memory() {
    let parse = |frames, entries| {
        let (mut stack, mut tree) = (vec![relations::Frame::EMPTY; frames], vec![Entry::EMPTY; entries]);
        relations::FILE.parse_in("x = a\ny = b\n", &mut stack, &mut tree).map(drop)
    };
    assert_eq!(parse(16, 16), Ok(()));
    check(&parse(0, 16).unwrap_err(), ErrorKind::OutOfMemory, "1:1: the parser is out of memory");
    check(&parse(16, 6).unwrap_err(), ErrorKind::OutOfMemory, "2:3: the parser is out of memory");
}

#[test]
#[cfg(target_pointer_width = "64")]
fn too_long() {
    const LEN: usize = 1 << 32;
    if Vec::<u8>::new().try_reserve_exact(LEN).is_err() {
        assert!(std::env::var_os("CI").is_none(), "4 GiB of addresses are needed");
        return eprintln!("skipped: this machine has no 4 GiB of addresses to give");
    }
    // Zeroed pages that are only read take no memory.
    let text = String::from_utf8(vec![0; LEN]).unwrap();
    let error = relations::parse(&text).unwrap_err();
    check(&error, ErrorKind::TooLong, "1:1: the input has 4 GiB or more");
    assert_eq!(relations::recover(&text).1, [error]);
}
