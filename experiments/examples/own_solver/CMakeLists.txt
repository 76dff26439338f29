# With mcqn installed:    cmake -S . -B build
# Or from its sources:    cmake -S . -B build -DCMAKE_BUILD_TYPE=Release -DMCQN_GIT_URL=URL
# Then:                   cmake --build build && build/own_solver study.yaml results
cmake_minimum_required(VERSION 3.25)
project(own_solver LANGUAGES CXX)

set(MCQN_GIT_URL "" CACHE STRING "Fetch mcqn from this repository instead of finding it installed")
set(MCQN_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")

if(MCQN_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(mcqn GIT_REPOSITORY ${MCQN_GIT_URL} GIT_TAG ${MCQN_GIT_TAG})
  FetchContent_MakeAvailable(mcqn)
else()
  find_package(mcqn REQUIRED)
endif()

add_executable(own_solver own_solver.cpp)
target_link_libraries(own_solver PRIVATE mcqn::mcqn)
