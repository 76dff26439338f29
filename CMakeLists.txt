cmake_minimum_required(VERSION 3.25)
project(mcqn VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Simulator and solvers for queueing networks in which jobs wait for room")

option(MCQN_TESTS "Build the tests" OFF)
option(MCQN_WERROR "Treat warnings as errors" OFF)
option(MCQN_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(cmake/targets.cmake)

find_package(fmt REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)

add_subdirectory(model)
add_subdirectory(sim)
add_subdirectory(analytic)
add_subdirectory(experiments)

if(MCQN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
