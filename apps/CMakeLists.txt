# The program links no scheme. It finds them as plugins, in lib/seamflow beside its own folder.
file(GLOB sources CONFIGURE_DEPENDS seamflow/*.cpp)
add_executable(seamflow ${sources})
target_link_libraries(seamflow PRIVATE seamflow_fit Boost::program_options fmt::fmt)
# The loader searches the libraries in their order, and OpenBLAS looks up 13,000 symbols of its own at each start.
target_link_options(seamflow PRIVATE LINKER:--push-state,--no-as-needed,-lblas,--pop-state)
add_dependencies(seamflow seamflow_plugins)

# For --ranks. On Debian the plain name is a link that another MPI may take over.
cmake_path(GET MPIEXEC_EXECUTABLE PARENT_PATH mpi_programs)
find_program(SEAMFLOW_MPIRUN NAMES mpirun.openmpi mpirun PATHS ${mpi_programs} NO_DEFAULT_PATH)
set_source_files_properties(seamflow/launcher.cpp PROPERTIES COMPILE_DEFINITIONS SEAMFLOW_MPIRUN="${SEAMFLOW_MPIRUN}")

# The build folder has the layout of an installed tree, so `init` finds the examples there too.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/seamflow)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/cases ${PROJECT_BINARY_DIR}/share/seamflow/cases SYMBOLIC)
add_custom_command(TARGET seamflow POST_BUILD COMMAND seamflow completion > ${PROJECT_BINARY_DIR}/seamflow.bash)
