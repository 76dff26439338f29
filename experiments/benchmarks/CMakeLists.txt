find_package(benchmark REQUIRED)
find_package(hwy REQUIRED)

# All but the baseline only ask for work and lay out its times.
mcqn_optimise(-O0 *.cpp)
mcqn_optimise(-O2 baseline.cpp)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mcqn_benchmarks)
mcqn_sources(mcqn_benchmarks ${sources})
mcqn_configure(mcqn_benchmarks)
mcqn_link_command_line(mcqn_benchmarks)
target_link_libraries(mcqn_benchmarks PRIVATE benchmark::benchmark hwy::hwy)
# Some figures are taken from the program itself, started afresh.
add_dependencies(mcqn_benchmarks mcqn)
target_compile_definitions(mcqn_benchmarks PRIVATE MCQN_PROGRAM="$<TARGET_FILE:mcqn>"
                                                   MCQN_SCRATCH="${CMAKE_CURRENT_BINARY_DIR}/scratch")
set_target_properties(mcqn_benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
