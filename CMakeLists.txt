cmake_minimum_required(VERSION 3.25)
project(Seamflow VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Free flow coupled to flow in a porous medium")

option(SEAMFLOW_TESTS "Build the tests" ON)
option(SEAMFLOW_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${SEAMFLOW_WARNINGS_AS_ERRORS})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Woverloaded-virtual)
add_compile_options(-Wno-missing-field-initializers)  # a member left out takes its default
add_compile_options(-Wno-restrict)  # GCC 12 raises it falsely for "text" + std::string (its bug 105329)
add_link_options(LINKER:--as-needed)

include(core/libraries.cmake)

# One library for each folder. Its headers are <seamflow/FOLDER/...>, and are visible only to the targets that
# link it, so an include against the flow of data fails to compile.
function(seamflow_library name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "PUBLIC;PRIVATE")
    file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
    cmake_path(GET name FILENAME folder)
    set(headers ${PROJECT_BINARY_DIR}/include/${folder})
    file(MAKE_DIRECTORY ${headers}/seamflow)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${name} ${headers}/seamflow/${folder} SYMBOLIC)
    add_library(seamflow_${folder} STATIC ${sources})
    target_include_directories(seamflow_${folder} PUBLIC $<BUILD_INTERFACE:${headers}>)
    list(TRANSFORM ARG_PUBLIC PREPEND seamflow_)
    target_link_libraries(seamflow_${folder} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

add_subdirectory(core)
add_subdirectory(schemes)
add_subdirectory(plugins)
add_subdirectory(apps)
include(apps/install.cmake)
if(SEAMFLOW_TESTS)
    enable_testing()
    #add_subdirectory(tests)
endif()
