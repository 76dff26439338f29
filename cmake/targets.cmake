# Compiler settings shared by every target of the project.
function(mcqn_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # Private headers are included by their path from the root, as in "model/document.hpp".
  target_include_directories(${target} PRIVATE ${mcqn_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt)
  # -O2 compiles much faster than -O3, and the hot loops that gain from -O3 ask for it by file.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                         -fno-math-errno -fno-semantic-interposition $<$<NOT:$<CONFIG:Debug>>:-O2>)
  if(MCQN_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(MCQN_FUZZ)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
  if(MCQN_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all -O1 -g1)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
endfunction()

# Gives the target its sources. Most of a file's compile time goes to library headers, so with MCQN_UNITY the files of
# one directory are compiled as one. CMake's own unity builds would leave out every file that has options of its own.
function(mcqn_sources target)
  set(units "")
  foreach(source IN LISTS ARGN)
    get_property(alone SOURCE ${source} PROPERTY SKIP_UNITY_BUILD_INCLUSION)
    if(alone OR NOT MCQN_UNITY)
      target_sources(${target} PRIVATE ${source})
      continue()
    endif()
    get_property(options SOURCE ${source} PROPERTY COMPILE_OPTIONS)
    cmake_path(GET source PARENT_PATH directory)
    cmake_path(RELATIVE_PATH directory BASE_DIRECTORY ${mcqn_SOURCE_DIR})
    string(REGEX MATCH "-O." level "${options}")
    string(MAKE_C_IDENTIFIER "${directory}${level}" unit)
    list(APPEND units ${unit})
    string(APPEND text_${unit} "#include \"${source}\"  // NOLINT(bugprone-suspicious-include)\n")
    set(options_${unit} ${options})
  endforeach()
  list(REMOVE_DUPLICATES units)
  foreach(unit IN LISTS units)
    set(file ${CMAKE_CURRENT_BINARY_DIR}/joined/${unit}.cpp)
    file(CONFIGURE OUTPUT ${file} CONTENT "${text_${unit}}" @ONLY)
    list(APPEND options_${unit} $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    set_source_files_properties(${file} PROPERTIES COMPILE_OPTIONS "${options_${unit}}")
    target_sources(${target} PRIVATE ${file})
  endforeach()
endfunction()

# Except for debugging, compiles the files that match the patterns at this optimisation level.
function(mcqn_optimise level)
  file(GLOB files ${ARGN})
  if(NOT (MCQN_SANITIZE AND level STREQUAL -O3))
    set_source_files_properties(${files} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:${level}>)
  endif()
endfunction()

# Links a program to the command line. Of an inline function's copies the linker keeps the first, so the optimised
# objects go before those compiled for quick builds. Otherwise reading a model takes twice as long.
function(mcqn_link_command_line target)
  target_link_libraries(${target} PRIVATE $<TARGET_OBJECTS:mcqn_model> $<TARGET_OBJECTS:mcqn_sim>
                                          $<TARGET_OBJECTS:mcqn_analytic> mcqn_cli)
endfunction()

# The library mcqn::NAME, from the given sources, with this directory's include/ as its public headers.
function(mcqn_library name)
  add_library(mcqn_${name} STATIC)
  mcqn_sources(mcqn_${name} ${ARGN})
  add_library(mcqn::${name} ALIAS mcqn_${name})
  set_target_properties(mcqn_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(mcqn_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  mcqn_configure(mcqn_${name})
endfunction()
