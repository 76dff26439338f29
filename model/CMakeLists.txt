find_package(yaml REQUIRED MODULE)
find_package(pugixml REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mcqn_library(model ${sources})
target_link_libraries(mcqn_model PRIVATE yaml::yaml pugixml::pugixml
                      $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
