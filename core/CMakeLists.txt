# In the order in which data flows: a library may link only those above it.
seamflow_library(base PRIVATE fmt::fmt)
seamflow_library(parallel PUBLIC base PRIVATE MPI::MPI_CXX)
seamflow_library(mesh PUBLIC base PRIVATE fmt::fmt Boost::headers)
seamflow_library(physics PUBLIC base)
seamflow_library(coupling PUBLIC mesh physics)
