file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# Highway includes jump.cpp once for each instruction set.
set_source_files_properties(markov/jump.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
mcqn_optimise(-O3 event/event_engine.cpp)
mcqn_library(sim ${sources})
target_link_libraries(mcqn_sim PUBLIC mcqn::model PRIVATE TBB::tbb $<BUILD_INTERFACE:Boost::headers>)

find_package(hwy REQUIRED)
target_link_libraries(mcqn_sim PRIVATE hwy::hwy)
# A fused multiply-add rounds differently, and results must be the same on every processor.
target_compile_options(mcqn_sim PRIVATE -ffp-contract=off)
