cmake_minimum_required(VERSION 3.20)
project(viaduct VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Proves TLA+ specifications safe for every size of system")

option(VIADUCT_TESTS "Build the tests" OFF)
option(VIADUCT_WERROR "Treat warnings as errors" OFF)
option(VIADUCT_SANITIZE "Build with ASan and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2 -g1") # assertions stay on: a proof rests on them
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_XOPEN_SOURCE=700)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    -Wformat=2 -Wvla -Wundef)
if(VIADUCT_WERROR)
  add_compile_options(-Werror)
endif()
if(VIADUCT_SANITIZE)
  add_compile_options(-O1 -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Threads REQUIRED)
foreach(library z3 cadical jansson)
  find_library(${library}_LIBRARY ${library})
  if(NOT ${library}_LIBRARY)
    message(FATAL_ERROR "lib${library}-dev is missing; `scripts/setup build` installs or names "
                        "every package that the build needs")
  endif()
  list(APPEND dependencies ${${library}_LIBRARY})
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
file(GLOB cli_sources CONFIGURE_DEPENDS src/app/cli/*.c)
list(FILTER sources EXCLUDE REGEX "/src/app/cli/[^/]*$")

# The program and the tests link the core; the installed library exports viaduct.h alone.
add_library(viaduct_core STATIC ${sources})
target_include_directories(viaduct_core PUBLIC include src)
target_link_libraries(viaduct_core PUBLIC ${dependencies} Threads::Threads stdc++ m)
set_target_properties(viaduct_core PROPERTIES POSITION_INDEPENDENT_CODE ON
                                              C_VISIBILITY_PRESET hidden)

add_library(viaduct_shared SHARED src/app/driver/job.c)
target_link_libraries(viaduct_shared PRIVATE viaduct_core)
target_link_options(viaduct_shared PRIVATE
                    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/packaging/libviaduct.map")
set_target_properties(viaduct_shared PROPERTIES OUTPUT_NAME viaduct VERSION ${PROJECT_VERSION}
                                                SOVERSION ${PROJECT_VERSION_MAJOR})

add_executable(viaduct ${cli_sources})
target_link_libraries(viaduct PRIVATE viaduct_core)

add_executable(prove_example EXCLUDE_FROM_ALL examples/library/prove.c)
target_link_libraries(prove_example PRIVATE viaduct_core)

include(packaging/install.cmake)

if(VIADUCT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
