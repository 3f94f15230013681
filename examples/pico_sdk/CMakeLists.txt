# cmake -S . -B build -DPICO_SDK_PATH=... && cmake --build build   makes build/listen.uf2
cmake_minimum_required(VERSION 3.16)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(listen C CXX ASM)
pico_sdk_init()

add_subdirectory(../../c_core lessico)

# At the SDK's 125 MHz, and with code that runs from flash, only en-vq keeps up.
set(WORDS ${CMAKE_CURRENT_SOURCE_DIR}/../words.txt)
add_custom_command(OUTPUT words.c COMMAND lessico build ${WORDS} --model en-vq -o words.c
                   DEPENDS ${WORDS} VERBATIM)

add_executable(listen main.c words.c)
target_link_libraries(listen PRIVATE lessico::lessico pico_stdlib hardware_pio)
pico_enable_stdio_usb(listen 1)
pico_add_extra_outputs(listen)
