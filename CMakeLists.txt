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
endforeach()

# A layer is a static library of the sources under some folders of src/.
function(add_layer name)
  list(TRANSFORM ARGN REPLACE ".+" "src/\\0/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "/src/app/cli/[^/]*$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC include src)
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
endfunction()

# A proof rests on the kernel alone. scripts/check-layers keeps the dependencies one way.
add_layer(viaduct_kernel base kernel)
target_link_libraries(viaduct_kernel PUBLIC ${z3_LIBRARY} Threads::Threads m)
add_layer(viaduct_search search)
target_link_libraries(viaduct_search PUBLIC viaduct_kernel ${cadical_LIBRARY} stdc++ m)
add_layer(viaduct_app app)
target_link_libraries(viaduct_app PUBLIC viaduct_search ${jansson_LIBRARY})

# The installed library exports viaduct.h alone.
add_library(viaduct_shared SHARED src/app/driver/job.c)
target_link_libraries(viaduct_shared PRIVATE viaduct_app)
target_link_options(viaduct_shared PRIVATE
                    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/packaging/libviaduct.map")
set_target_properties(viaduct_shared PROPERTIES OUTPUT_NAME viaduct VERSION ${PROJECT_VERSION}
                                                SOVERSION ${PROJECT_VERSION_MAJOR})

file(GLOB cli_sources CONFIGURE_DEPENDS src/app/cli/*.c)
add_executable(viaduct ${cli_sources})
target_link_libraries(viaduct PRIVATE viaduct_app)

add_executable(prove_example EXCLUDE_FROM_ALL examples/library/prove.c)
target_link_libraries(prove_example PRIVATE viaduct_app)

include(packaging/install.cmake)

if(VIADUCT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
