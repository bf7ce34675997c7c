# The installed tree, and the Debian package of it. The program finds its plugins and examples from its own
# place, so the folders are fixed and the tree can be moved.
include(CMakePackageConfigHelpers)

install(TARGETS seamflow RUNTIME DESTINATION bin)
install(TARGETS staggered collocated tpfa mpfa nltpfa LIBRARY DESTINATION lib/seamflow)
install(DIRECTORY cases DESTINATION share/seamflow PATTERN results EXCLUDE PATTERN __pycache__ EXCLUDE)
install(DIRECTORY apps/python/seamflow DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)
install(DIRECTORY plugins/example/ DESTINATION share/seamflow/example_plugin)
install(DIRECTORY docs DESTINATION share/doc/seamflow)
install(FILES README.md DESTINATION share/doc/seamflow)
install(FILES ${PROJECT_BINARY_DIR}/seamflow.bash DESTINATION share/bash-completion/completions RENAME seamflow)

# What a scheme is compiled against. These headers are the plugin interface; the rest of core/ is private.
set(public_base aggregation errors field geometry grid_transfer index index_lists instant numbering sparse_rows tensor_algebra vectorized)
set(public_mesh cartesian_grid cell_face cell_shape grid_part mesh mesh_data mesh_part polygon warp)
set(public_physics flow_conditions fluid permeability)
set(public_coupling dependents derivatives equations fluid_law free_flow_scheme mesh_flow_scheme plugin porous_scheme)
foreach(folder base mesh physics coupling)
    list(TRANSFORM public_${folder} REPLACE ".+" "core/seamflow/${folder}/\\0.hpp")
    install(FILES ${public_${folder}} DESTINATION include/seamflow/${folder})
    install(TARGETS seamflow_${folder} ARCHIVE DESTINATION lib/seamflow/static)
endforeach()
write_basic_package_version_file(SeamflowConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES plugins/SeamflowConfig.cmake ${PROJECT_BINARY_DIR}/SeamflowConfigVersion.cmake
        DESTINATION lib/cmake/Seamflow)

set(CPACK_GENERATOR DEB)
# Debian wants a name and an address. Whoever makes the package gives them as to Debian's own tools.
set(CPACK_PACKAGE_CONTACT "The Seamflow project <nobody@seamflow.invalid>")
if(DEFINED ENV{DEBFULLNAME} AND DEFINED ENV{DEBEMAIL})
    set(CPACK_PACKAGE_CONTACT "$ENV{DEBFULLNAME} <$ENV{DEBEMAIL}>")
endif()
set(CPACK_PACKAGE_DESCRIPTION "Seamflow solves the Navier-Stokes equations and Darcy's law as one system, from a case file.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, fonts-dejavu-core")  # needed at run time, but not linked
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas0, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, paraview, g++, cmake, libfmt-dev")
include(CPack)
