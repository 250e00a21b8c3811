//! Compiled against a runtime without its feature `alloc`.

#![no_std]
#![deny(warnings)]

mod bare;

pub fn add<const FRAMES: usize, const SLOTS: usize>(
    text: &str,
) -> Result<i32, landin_runtime::ParseError<()>> {
    let mut total = 0;
    bare::FILE.parse_in(
        text,
        &mut [bare::Frame::EMPTY; FRAMES],
        &mut [bare::Slot::EMPTY; SLOTS],
        &mut total,
    )?;
    Ok(total)
}

#[test]
fn actions_run_with_no_allocator() {
    use landin_runtime::{ErrorKind, ParseError};

    let text = "add 1, 2 + (3 + 4)\n  add 10\n  add 20\nadd 100\n";
    assert_eq!(add::<16, 16>(text), Ok(140));
    for outcome in [add::<2, 16>(text), add::<16, 2>(text), add::<0, 0>(text)] {
        assert!(matches!(outcome, Err(ParseError::Syntax(error)) if error.kind() == ErrorKind::OutOfMemory));
    }
    assert!(matches!(add::<16, 16>("add 1,\n"), Err(ParseError::Syntax(_))));
    assert_eq!(add::<16, 16>("add 1, 99999999999").unwrap_err().span(), 7..18);
}
