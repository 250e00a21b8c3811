/* The board has more, but these are the budgets: the linker refuses an image that does not fit, and
   all of the RAM is stack. */
MEMORY {
    FLASH    : ORIGIN = 0x00000000, LENGTH = 16K
    SETTINGS : ORIGIN = 0x00004000, LENGTH = 4K
    RAM      : ORIGIN = 0x20000000, LENGTH = 1K
}

ENTRY(reset)

SECTIONS {
    .vectors : { LONG(STACK_TOP) LONG(reset) LONG(fault) LONG(fault) } > FLASH
    .text    : { *(.text .text.*) } > FLASH
    .rodata  : { *(.rodata .rodata.*) } > FLASH
    .data    : { *(.data .data.* .bss .bss.*) } > RAM
    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.data) == 0, "`reset` sets up no static variables")

STACK_BOTTOM = ORIGIN(RAM);
STACK_TOP = ORIGIN(RAM) + LENGTH(RAM);
SETTINGS_PAGE = ORIGIN(SETTINGS);
