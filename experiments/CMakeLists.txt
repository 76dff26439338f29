find_package(CLI11 2.1 REQUIRED)

# The printed tables are built in, so that an installed program can check itself against them.
file(READ papers/printed.csv printed)
file(CONFIGURE OUTPUT generated/printed_csv.inc CONTENT "R\"csv(@printed@)csv\"\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS papers/printed.csv
             studies/thomasian-moderate.yaml studies/thomasian-heavy.yaml)
# So are the families that one of them draws from.
file(READ studies/thomasian-moderate.yaml moderate)
file(READ studies/thomasian-heavy.yaml heavy)
file(CONFIGURE OUTPUT generated/thomasian_specs.inc CONTENT "R\"yaml(@moderate@)yaml\", R\"yaml(@heavy@)yaml\"\n" @ONLY)
file(CONFIGURE OUTPUT generated/version.inc CONTENT "\"@PROJECT_VERSION@\"\n" @ONLY)

# These only lay out what others compute, so they need not take time to compile.
mcqn_optimise(-O0 cli/*.cpp coverage/*.cpp explore/*.cpp papers/*.cpp)
mcqn_optimise(-Og report/*.cpp results/*.cpp study/*.cpp)
mcqn_optimise(-O2 cli/main.cpp)  # it is linked first

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/experiments/(cli|benchmarks|mpi|examples|examples/[^/]*)/[^/]*$")
mcqn_library(experiments ${sources})
target_include_directories(mcqn_experiments PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(mcqn_experiments PUBLIC mcqn::model mcqn::sim mcqn::analytic
                      PRIVATE TBB::tbb $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The command line is a library too, so that tests can run it in their own process.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(mcqn_cli STATIC)
mcqn_sources(mcqn_cli ${cli_sources})
mcqn_configure(mcqn_cli)
target_link_libraries(mcqn_cli PUBLIC mcqn::experiments PRIVATE CLI11::CLI11)
target_compile_definitions(mcqn_cli PRIVATE MCQN_VERSION="${PROJECT_VERSION}")

add_executable(mcqn cli/main.cpp)
mcqn_configure(mcqn)
mcqn_link_command_line(mcqn)
set_target_properties(mcqn PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(PROJECT_IS_TOP_LEVEL AND NOT MCQN_SANITIZE)
  add_subdirectory(mpi)
endif()
