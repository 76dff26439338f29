find_package(Catch2 2.13 REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(hwy REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
mcqn_configure(test_support)
target_link_libraries(test_support PUBLIC mcqn::model Catch2::Catch2WithMain rapidcheck)
target_compile_definitions(test_support PUBLIC MCQN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One executable, test_NAME, from the files of tests/NAME.
function(mcqn_test name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(test_${name} ${sources})
  mcqn_configure(test_${name})
  # The work is done in the libraries, so optimising the tests would only slow the build.
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE test_support ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

mcqn_test(model)
mcqn_test(sim mcqn::sim hwy::hwy)
mcqn_test(ctmc mcqn::analytic)
mcqn_test(analytic mcqn::analytic)
mcqn_test(crosscheck mcqn::experiments)
mcqn_test(experiments mcqn_cli)
