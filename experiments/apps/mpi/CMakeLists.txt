set(MPI_CXX_SKIP_MPICXX ON)  # the C interface is enough
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  return()
endif()
find_package(Threads REQUIRED)

add_executable(mcqn-mpi)
mcqn_part(mcqn-mpi)
target_link_libraries(mcqn-mpi PRIVATE mcqn_cli MPI::MPI_CXX Threads::Threads)
set_target_properties(mcqn-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
