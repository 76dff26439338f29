file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mcqn_library(analytic ${sources})
target_link_libraries(mcqn_analytic PUBLIC mcqn::model PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:Boost::boost>)
# Only marks loops as safe to vectorise; it starts no threads.
target_compile_options(mcqn_analytic PRIVATE -fopenmp-simd)
