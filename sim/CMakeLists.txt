mcqn_library(sim INTERNAL core/flow_equivalent.hpp core/parallel.hpp core/random.hpp core/trace.hpp run/engines.hpp
             statistics/estimator.hpp)
target_link_libraries(mcqn_sim PUBLIC mcqn::model PRIVATE TBB::tbb hwy::hwy)
mcqn_compile_with(mcqn_sim mcqn_model_internal Boost::headers)
# A fused multiply-add rounds differently, and results must be the same on every processor.
target_compile_options(mcqn_sim PRIVATE -ffp-contract=off)

# Highway includes this file again for each instruction set.
set_source_files_properties(markov/jump.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}/markov
                            SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
if(NOT MCQN_SANITIZE)
  set_source_files_properties(event/event_engine.cpp PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O3>)
endif()
