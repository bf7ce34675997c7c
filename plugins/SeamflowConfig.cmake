# find_package(Seamflow) gives the target Seamflow::coupling, which is all that a scheme needs, and the function
# seamflow_add_plugin(NAME SOURCE...), which builds NAME.so.
include(CMakeFindDependencyMacro)
find_dependency(fmt)

if(NOT TARGET Seamflow::coupling)
    get_filename_component(Seamflow_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
    add_library(Seamflow::coupling INTERFACE IMPORTED)
    target_compile_features(Seamflow::coupling INTERFACE cxx_std_20)
    target_include_directories(Seamflow::coupling INTERFACE "${Seamflow_PREFIX}/include")
    foreach(library coupling mesh physics base)
        target_link_libraries(Seamflow::coupling INTERFACE
                              "${Seamflow_PREFIX}/lib/seamflow/static/libseamflow_${library}.a")
    endforeach()
    target_link_libraries(Seamflow::coupling INTERFACE fmt::fmt)
endif()

function(seamflow_add_plugin name)
    add_library(${name} MODULE ${ARGN})
    target_link_libraries(${name} PRIVATE Seamflow::coupling)
    target_link_options(${name} PRIVATE LINKER:--no-undefined)
    set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
endfunction()
