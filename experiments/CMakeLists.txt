find_package(CLI11 2.1 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/experiments/(cli|benchmarks|mpi|examples)/[^/]*$")
mcqn_library(experiments ${sources})
target_link_libraries(mcqn_experiments PUBLIC mcqn::model mcqn::sim mcqn::analytic
                      PRIVATE TBB::tbb $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The command line is a library too, so that tests can run it in their own process.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(mcqn_cli STATIC ${cli_sources})
mcqn_configure(mcqn_cli)
target_link_libraries(mcqn_cli PUBLIC mcqn::experiments PRIVATE CLI11::CLI11)
target_compile_definitions(mcqn_cli PRIVATE MCQN_VERSION="${PROJECT_VERSION}")
# Nothing here takes time to run, so it need not take time to compile.
target_compile_options(mcqn_cli PRIVATE -O0)

add_executable(mcqn cli/main.cpp)
mcqn_configure(mcqn)
target_link_libraries(mcqn PRIVATE mcqn_cli)
set_target_properties(mcqn PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
