find_package(yaml REQUIRED MODULE)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mcqn_library(model ${sources})
target_link_libraries(mcqn_model PRIVATE yaml::yaml
                      $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
