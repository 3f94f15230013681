cmake_minimum_required(VERSION 3.16)
project(oven C)

add_subdirectory(../../c_core lessico)

set(WORDS ${CMAKE_CURRENT_SOURCE_DIR}/oven.txt)
add_custom_command(
    OUTPUT words.c COMMAND lessico build ${WORDS} --wake computer -o words.c DEPENDS ${WORDS} VERBATIM)

add_executable(oven oven.c desktop.c words.c)
target_link_libraries(oven PRIVATE lessico::lessico)
