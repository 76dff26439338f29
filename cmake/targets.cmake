# Compiler settings shared by every target of the project.
function(mcqn_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # Private headers are included by their path from the root, as in "model/document.hpp".
  target_include_directories(${target} PRIVATE ${mcqn_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt)
  # -O2 compiles much faster than -O3, and the hot loops that gain from -O3 ask for it by file.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                         -fno-math-errno -fno-semantic-interposition $<$<CONFIG:Release>:-O2>)
  if(MCQN_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(MCQN_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# The library mcqn::NAME, from the given sources, with this directory's include/ as its public headers.
function(mcqn_library name)
  add_library(mcqn_${name} STATIC ${ARGN})
  add_library(mcqn::${name} ALIAS mcqn_${name})
  set_target_properties(mcqn_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(mcqn_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  mcqn_configure(mcqn_${name})
endfunction()
