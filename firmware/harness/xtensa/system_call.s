# Linux on Xtensa takes a call's number in a2, and its arguments in a6, a3 and a4.
    .text
    .p2align 2
    .global system_call, _start
system_call:
    entry a1, 32
    mov a6, a3
    mov a3, a4
    mov a4, a5
    syscall
    retw

    .p2align 2
.Lstart:
    .long start
_start:
    addi a1, a1, -64
    l32r a8, .Lstart
    callx8 a8
