#!/bin/sh
# run.sh FIRMWARE CONFIGURATION: boots the firmware under QEMU, with a file in its settings page.
exec "${QEMU:-qemu-system-arm}" -M lm3s6965evb -display none -nic none -serial none -monitor none \
    -chardev stdio,id=out -semihosting-config enable=on,target=native,chardev=out \
    -kernel "$1" -device loader,addr=0x4000,force-raw=on,file="${2:-samples/good.conf}" </dev/null
