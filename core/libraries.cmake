# The outside libraries. `./dev` lists the Debian packages that hold them.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)
find_package(Threads REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS program_options filesystem)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Ceres 2.1 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel IOLegacy IOXML IOXMLParser)

# Debian's CMake files for Trilinos, MUMPS and cairo are missing or ask for every package, so these are found by name.
function(seamflow_find target header)
    find_path(${target}_INCLUDE_DIR ${header} PATH_SUFFIXES trilinos cairo REQUIRED)
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${${target}_INCLUDE_DIR})
    foreach(library IN LISTS ARGN)
        find_library(${library}_LIBRARY NAMES trilinos_${library} ${library} REQUIRED)
        target_link_libraries(${target} INTERFACE ${${library}_LIBRARY})
    endforeach()
endfunction()

seamflow_find(Trilinos Tpetra_CrsMatrix.hpp
              ifpack2 belos zoltan2 zoltan xpetra tpetra tpetraclassicnodeapi kokkoskernels
              teuchoskokkoscompat teuchosnumerics teuchoscomm teuchosparameterlist teuchoscore kokkoscore)
seamflow_find(Mumps dmumps_c.h dmumps)
seamflow_find(Cairo cairo.h cairo)
target_link_libraries(Trilinos INTERFACE MPI::MPI_CXX)
target_link_libraries(Mumps INTERFACE MPI::MPI_CXX)
