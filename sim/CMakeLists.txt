file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mcqn_library(sim ${sources})
target_link_libraries(mcqn_sim PUBLIC mcqn::model PRIVATE TBB::tbb $<BUILD_INTERFACE:Boost::headers>)
