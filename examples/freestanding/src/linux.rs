//! What a C library would give: an entry point, three system calls, and the functions on memory that
//! the compiler calls.

use core::arch::{asm, global_asm};
use core::fmt;

const READ: usize = 0;
const WRITE: usize = 1;
const EXIT: usize = 60;

global_asm!(
    ".global _start, memcpy, memset, memcmp, bcmp",
    "_start:",
    "    call {run}",
    "memcpy:",
    "    mov rax, rdi",
    "    mov rcx, rdx",
    "    rep movsb",
    "    ret",
    "memset:",
    "    mov r8, rdi",
    "    mov eax, esi",
    "    mov rcx, rdx",
    "    rep stosb",
    "    mov rax, r8",
    "    ret",
    "memcmp:",
    "bcmp:",
    "    mov rcx, rdx",
    "    xor eax, eax",
    "    repe cmpsb",
    "    seta al",
    "    sbb eax, 0",
    "    ret",
    run = sym run,
);

extern "C" fn run() -> ! {
    exit(crate::main())
}

/// All of standard input, if it can be read and leaves room in the buffer.
pub fn read_input(buffer: &mut [u8]) -> Option<&[u8]> {
    let mut len = 0;
    while len < buffer.len() {
        let rest = &mut buffer[len..];
        // SAFETY: the kernel writes only to `rest`.
        match unsafe { call(READ, 0, rest.as_mut_ptr(), rest.len()) }? {
            0 => return Some(&buffer[..len]),
            count => len += count,
        }
    }
    None
}

#[derive(Clone, Copy)]
pub enum Stream {
    Output = 1,
    Error = 2,
}

impl fmt::Write for Stream {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            // SAFETY: the kernel reads only `rest`.
            let count = unsafe { call(WRITE, *self as usize, rest.as_ptr(), rest.len()) };
            rest = &rest[count.ok_or(fmt::Error)?..];
        }
        Ok(())
    }
}

fn exit(status: u8) -> ! {
    // SAFETY: the process ends.
    unsafe { asm!("syscall", in("rax") EXIT, in("rdi") usize::from(status), options(noreturn)) }
}

/// Reads or writes, and gives the count of bytes. The buffer must be fit for the call.
unsafe fn call(number: usize, file: usize, buffer: *const u8, len: usize) -> Option<usize> {
    let result: isize;
    // SAFETY: a system call changes only these registers, and the caller vouches for the buffer.
    unsafe {
        asm!(
            "syscall",
            inlateout("rax") number => result,
            in("rdi") file, in("rsi") buffer, in("rdx") len,
            lateout("rcx") _, lateout("r11") _,
        );
    }
    usize::try_from(result).ok()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(101)
}
