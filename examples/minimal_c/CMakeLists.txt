cmake_minimum_required(VERSION 3.16)
project(minimal C)

add_subdirectory(../../c_core lessico)

set(WORDS ${CMAKE_CURRENT_SOURCE_DIR}/../words.txt)
add_custom_command(OUTPUT words.c COMMAND lessico build ${WORDS} -o words.c DEPENDS ${WORDS} VERBATIM)

add_executable(minimal main.c words.c)
target_link_libraries(minimal PRIVATE lessico::lessico)
