# One file for three builds: an ESP-IDF component, a Zephyr module, and a plain CMake target.
cmake_minimum_required(VERSION 3.16)

file(GLOB_RECURSE LESSICO_SOURCES ${CMAKE_CURRENT_LIST_DIR}/src/*.c)

if(ESP_PLATFORM)
  idf_component_register(SRCS ${LESSICO_SOURCES} INCLUDE_DIRS src)
  # Both SDKs default to -Og or -Os, which cost a third more time.
  target_compile_options(${COMPONENT_LIB} PRIVATE -O2)
elseif(COMMAND zephyr_library)
  if(CONFIG_LESSICO)
    zephyr_library_named(lessico)
    zephyr_library_sources(${LESSICO_SOURCES})
    zephyr_library_compile_options(-O2)
    zephyr_include_directories(src)
  endif()
else()
  project(lessico_core LANGUAGES C)
  add_library(lessico_core ${LESSICO_SOURCES})
  add_library(lessico::lessico ALIAS lessico_core)
  target_include_directories(lessico_core PUBLIC src)
  target_compile_features(lessico_core PUBLIC c_std_99)
endif()
