//! The least that a Cortex-M3 needs to start, print and stop. Output goes to the debugger, by semihosting.

use core::arch::{asm, global_asm};
use core::fmt::{self, Write};

// These are in `link.x`.
unsafe extern "C" {
    safe static SETTINGS_PAGE: [u8; 4096];
    static STACK_BOTTOM: u32;
    static STACK_TOP: u32;
}

/// What fills the stack at the start, so that its deepest use shows afterwards.
const PAINT: u32 = 0xA5A5_A5A5;

global_asm!(
    ".section .text.reset",
    ".global reset",
    ".thumb_func",
    "reset:",
    "    ldr r0, =STACK_BOTTOM",
    "    mov r1, #{paint}",
    "0:  str r1, [r0], #4",
    "    cmp sp, r0",
    "    bne 0b",
    "    b {run}",
    paint = const PAINT,
    run = sym run,
);

extern "C" fn run() -> ! {
    finish(crate::main())
}

#[inline(never)]
fn finish(succeeded: bool) -> ! {
    let _ = writeln!(Console, "stack: {} bytes", stack_used());
    exit(succeeded)
}

/// The text in the settings page. Flash that was never written reads as 0xFF, or as 0 under QEMU.
pub fn settings_page() -> &'static [u8] {
    SETTINGS_PAGE.split(|&byte| byte == 0 || byte == 0xFF).next().unwrap_or_default()
}

fn stack_used() -> usize {
    let (mut word, top) = (&raw const STACK_BOTTOM, &raw const STACK_TOP);
    // SAFETY: all between the two symbols is RAM, which `reset` has filled.
    while word < top && unsafe { word.read_volatile() } == PAINT {
        word = word.wrapping_add(1);
    }
    top.addr() - word.addr()
}

pub fn print(text: &str) {
    const WRITE_CHARACTER: usize = 0x03;
    for byte in text.as_bytes() {
        semihost(WRITE_CHARACTER, core::ptr::from_ref(byte).expose_provenance());
    }
}

pub struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        print(text);
        Ok(())
    }
}

fn exit(succeeded: bool) -> ! {
    const EXIT: usize = 0x18;
    const APPLICATION_EXIT: usize = 0x20026;
    const RUN_TIME_ERROR: usize = 0x20023;
    loop {
        semihost(EXIT, if succeeded { APPLICATION_EXIT } else { RUN_TIME_ERROR });
    }
}

fn semihost(operation: usize, argument: usize) {
    // SAFETY: the debugger changes only r0, and the two operations used here write no memory.
    unsafe { asm!("bkpt 0xAB", inout("r0") operation => _, in("r1") argument, options(nostack)) }
}

#[unsafe(no_mangle)]
extern "C" fn fault() -> ! {
    print("fault\n");
    exit(false)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    fault()
}
