# Each tests/*/test_*.c is one cmocka program, and each tool_*.c a program that tests run. Other
# C files are their helpers.
find_library(cmocka_LIBRARY cmocka REQUIRED)
file(GLOB programs CONFIGURE_DEPENDS */test_*.c)
file(GLOB helpers CONFIGURE_DEPENDS */*.c)
list(FILTER helpers EXCLUDE REGEX "/(test|tool|fuzz)_[^/]*$")

add_library(test_helpers STATIC ${helpers})
target_include_directories(test_helpers PUBLIC .)
target_link_libraries(test_helpers PUBLIC viaduct_app ${cmocka_LIBRARY})
target_compile_definitions(test_helpers PUBLIC PROJECT_DIR="${PROJECT_SOURCE_DIR}")

foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(${name} ${program})
  target_link_libraries(${name} PRIVATE test_helpers)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "VIADUCT=${PROJECT_BINARY_DIR}/viaduct")
endforeach()

add_executable(tool_suite cli/tool_suite.c)
target_link_libraries(tool_suite PRIVATE viaduct_app)
file(GLOB suites CONFIGURE_DEPENDS cases/*.suite)
foreach(suite ${suites})
  get_filename_component(name ${suite} NAME_WE)
  add_test(NAME suite_${name} COMMAND tool_suite $<TARGET_FILE:viaduct> ${suite})
endforeach()

# A sanitized library would need the sanitizers in the example too.
if(NOT VIADUCT_SANITIZE)
  add_test(NAME install COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/install.sh ${PROJECT_BINARY_DIR})
endif()

add_test(NAME command_line COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/cli/command_line.sh
                                   $<TARGET_FILE:viaduct> ${CMAKE_CURRENT_SOURCE_DIR}/cases)
add_test(NAME tutorial COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/cli/tutorial.sh
                               $<TARGET_FILE:viaduct> ${PROJECT_SOURCE_DIR})
add_test(NAME layers COMMAND sh ${PROJECT_SOURCE_DIR}/scripts/check-layers ${PROJECT_BINARY_DIR})
add_test(NAME machines COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/cli/machines.sh
                               $<TARGET_FILE:viaduct> ${PROJECT_SOURCE_DIR})

# Z3 4.8.12 loses a few bytes inside some checks, and which ones depends on when they are cut off.
# test_smt still shows any of its objects that we fail to free.
get_property(tests DIRECTORY PROPERTY TESTS)
list(REMOVE_ITEM tests test_smt)
set_property(TEST ${tests} APPEND PROPERTY ENVIRONMENT
             "LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/known-leaks.txt")
