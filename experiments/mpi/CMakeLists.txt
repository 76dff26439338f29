set(MPI_CXX_SKIP_MPICXX ON)  # the C interface is enough
find_package(MPI QUIET COMPONENTS CXX)
if(NOT MPI_CXX_FOUND)
  return()
endif()
find_package(Threads REQUIRED)

add_executable(mcqn-mpi)
mcqn_sources(mcqn-mpi ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp ${CMAKE_CURRENT_SOURCE_DIR}/ranks.cpp)
mcqn_configure(mcqn-mpi)
mcqn_link_command_line(mcqn-mpi)
target_link_libraries(mcqn-mpi PRIVATE MPI::MPI_CXX Threads::Threads)
set_target_properties(mcqn-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
