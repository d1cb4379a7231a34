# libFuzzer targets for everything that reads a user's file. A project of its own, since it needs
# clang; docs/language.md shows how to run it.
cmake_minimum_required(VERSION 3.20)
project(viaduct_fuzz LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
get_filename_component(root ../.. ABSOLUTE)
add_compile_definitions(_XOPEN_SOURCE=700 PROJECT_DIR="${root}")
add_compile_options(-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

find_package(Threads REQUIRED)
find_library(xxhash_LIBRARY xxhash REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS ${root}/src/base/*.c ${root}/src/kernel/syntax/*.c
     ${root}/src/kernel/model/*.c ${root}/src/app/pluscal/*.c)
add_library(reading STATIC ${sources} fuzz_input.c)
target_include_directories(reading PUBLIC ${root}/src)
target_link_libraries(reading PUBLIC ${xxhash_LIBRARY} Threads::Threads)

foreach(target fuzz_module fuzz_config fuzz_plan fuzz_pluscal)
  add_executable(${target} ${target}.c)
  target_link_libraries(${target} PRIVATE reading)
endforeach()
