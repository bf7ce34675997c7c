# The program links no scheme. It finds them as plugins, in lib/seamflow beside its own folder.
file(GLOB sources CONFIGURE_DEPENDS seamflow/*.cpp)
add_executable(seamflow ${sources})
target_link_libraries(seamflow PRIVATE seamflow_simulation Boost::program_options fmt::fmt)
add_dependencies(seamflow seamflow_plugins)
