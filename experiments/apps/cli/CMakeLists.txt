find_package(CLI11 2.1 REQUIRED)

# The command line is a library too, so that tests can run it in their own process.
add_library(mcqn_cli STATIC)
mcqn_part(mcqn_cli EXCEPT main.cpp INTERNAL command.hpp process.hpp study_command.hpp)
target_link_libraries(mcqn_cli PUBLIC mcqn_experiments_internal mcqn_cli_internal PRIVATE CLI11::CLI11)
target_compile_definitions(mcqn_cli PRIVATE MCQN_VERSION="${PROJECT_VERSION}")
# The parser is as much to compile as all the commands, and can be compiled beside them.
set_source_files_properties(run.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(mcqn main.cpp)
mcqn_configure(mcqn)
target_link_libraries(mcqn PRIVATE mcqn_cli)
set_target_properties(mcqn PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Made with the program, so that any build that has it can be installed.
add_custom_command(TARGET mcqn POST_BUILD WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
                   COMMAND mcqn manual > mcqn.1
                   COMMAND mcqn completion > mcqn.bash)
