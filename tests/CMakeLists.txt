find_package(GTest REQUIRED)
include(GoogleTest)

# Tests do little work of their own, so they are compiled for the speed of the build.
add_library(test_support STATIC support/scratch.cpp support/meshes.cpp support/odd_meshes.cpp support/solve.cpp
                                support/shell.cpp)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(test_support PUBLIC -O0)
target_compile_definitions(test_support PUBLIC SEAMFLOW_SOURCE="${PROJECT_SOURCE_DIR}"
                                               SEAMFLOW_BUILD="${PROJECT_BINARY_DIR}")
target_link_libraries(test_support PUBLIC seamflow_fit fmt::fmt GTest::gmock)

# One program for each folder, with the folder's name as the label of its tests.
function(seamflow_tests folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
    set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ON)  # GoogleTest's headers are most of the work
    add_dependencies(${folder}_tests seamflow_plugins)
    gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                         PROPERTIES LABELS ${folder} TIMEOUT 600)
endfunction()

add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PUBLIC test_support)
seamflow_tests(unit test_main seamflow_mpfa seamflow_nltpfa seamflow_tpfa seamflow_vtk)
seamflow_tests(verification test_main)
seamflow_tests(program GTest::gtest_main seamflow_vtk nlohmann_json::nlohmann_json)  # these start processes, which must not inherit a started MPI
add_dependencies(program_tests seamflow)

# A few of the benchmark's seeded problems, each solved in two ways: two for each kind of pair.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME Agreement.OfSeededProblems
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmarks/agreement.py $<TARGET_FILE:seamflow>
                 6 114 1 13 2 14 3 21 16 22 5 35)
set_tests_properties(Agreement.OfSeededProblems PROPERTIES LABELS verification TIMEOUT 600 PROCESSORS 2)

# Compiled by the tests of the installed program, and listed here so that the linter finds them.
add_library(example_plugin OBJECT EXCLUDE_FROM_ALL ../plugins/example/corrected.cpp)
add_library(frozen_plugin OBJECT EXCLUDE_FROM_ALL compatibility/format_1/plugin/corrected.cpp)
target_link_libraries(example_plugin PRIVATE seamflow_coupling)
target_link_libraries(frozen_plugin PRIVATE seamflow_coupling)

add_executable(fuzz_parsers EXCLUDE_FROM_ALL fuzz/fuzz_parsers.cpp)
if(SEAMFLOW_FUZZ)  # these by themselves, which spares the fuzzer the solver's libraries
    target_sources(fuzz_parsers PRIVATE ../core/seamflow/results/files/checkpoint.cpp ../core/seamflow/study/points_file.cpp
                                        ../core/seamflow/study/point_columns.cpp ../core/seamflow/study/table_numbers.cpp
                                        ../core/seamflow/study/summary_rows.cpp ../core/seamflow/study/summary_labels.cpp)
endif()
target_link_libraries(fuzz_parsers PRIVATE seamflow_case fmt::fmt -fsanitize=fuzzer)
add_dependencies(fuzz_parsers seamflow_plugins)
