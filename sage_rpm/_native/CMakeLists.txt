# The plugin's compiled part: the core as one shared library, and a module for each .pyx file here.
# setup.py runs this. With RPM_BUILD_TESTS, the core's tests are linked to that same library.
cmake_minimum_required(VERSION 3.18)
project(sage_rpm NONE)
get_filename_component(top ../.. ABSOLUTE)
include(${top}/cpp/cmake/rpmRequirements.cmake)

set(SAGE_PYTHON python3 CACHE STRING "The Python of the Sage to build for")
set(CMAKE_BUILD_TYPE Release CACHE STRING "")
option(RPM_BUILD_TESTS "Build the tests, which need GoogleTest" OFF)
include(FindSage.cmake)
list(APPEND CMAKE_PREFIX_PATH ${SAGE_PREFIXES})
if(DEFINED ENV{HOMEBREW_PREFIX})
  list(APPEND CMAKE_PREFIX_PATH $ENV{HOMEBREW_PREFIX} $ENV{HOMEBREW_PREFIX}/opt/openblas)
endif()

# CMake stops by itself if it has no compiler, so that message is written beforehand.
set(compiler "a C++17 compiler" g++ cxx-compiler gcc)
rpm_lacks(${compiler})
rpm_describe_missing(text "")
file(WRITE ${CMAKE_BINARY_DIR}/missing.txt "${text}")
enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
file(REMOVE ${CMAKE_BINARY_DIR}/missing.txt)
rpm_try(cxx17 "#include <optional>\nstd::optional<int> x;\nint main() {}" "" ${compiler})
rpm_stop_if_missing("")
set(CMAKE_REQUIRED_INCLUDES ${SAGE_PYTHON_HEADERS})
rpm_try(python "#include <Python.h>\nint main() {}" "" Python.h python3-dev python python)

if(APPLE)
  set(origin @loader_path)
else()
  set(origin $ORIGIN)
endif()
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(BUILD_SHARED_LIBS ON)
set(RPM_BLAS_SETTING SAGE_RPM_BLAS)
enable_testing()
add_subdirectory(${top}/cpp core)
set_target_properties(rpm PROPERTIES OUTPUT_NAME sage_rpm_core)
install(TARGETS rpm LIBRARY DESTINATION sage_rpm/_native COMPONENT plugin)

add_custom_target(plugin)
file(GLOB_RECURSE modules RELATIVE ${top} CONFIGURE_DEPENDS *.pyx)
file(GLOB_RECURSE declarations CONFIGURE_DEPENDS *.pxd)
list(TRANSFORM SAGE_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE sage_flags)
foreach(source ${modules})
  get_filename_component(directory ${source} DIRECTORY)
  get_filename_component(name ${source} NAME_WE)
  string(MAKE_C_IDENTIFIER ${directory}/${name} target)
  set(translated ${CMAKE_BINARY_DIR}/${target}.cpp)
  add_custom_command(OUTPUT ${translated} DEPENDS ${top}/${source} ${declarations}
    COMMAND ${SAGE_PYTHON} -m cython --cplus -3 -I. ${sage_flags} ${source} -o ${translated}
      -X cdivision=True,auto_pickle=False,binding=False,always_allow_keywords=True
    WORKING_DIRECTORY ${top} COMMENT "Translating ${source}" VERBATIM)

  add_library(${target} MODULE ${translated})
  add_dependencies(plugin ${target})
  target_compile_options(${target} PRIVATE -O2 -fwrapv -fno-strict-aliasing)
  target_include_directories(${target} PRIVATE . ${SAGE_PYTHON_HEADERS} ${SAGE_INCLUDE_DIRS})
  if(name STREQUAL built_for)  # it loads whatever has become of the libraries
    target_compile_definitions(${target} PRIVATE RPM_SAGE_VERSION="${SAGE_VERSION}")
  else()
    target_link_libraries(${target} PRIVATE rpm)
  endif()
  if(APPLE)
    target_link_options(${target} PRIVATE LINKER:-undefined,dynamic_lookup)
  endif()
  file(RELATIVE_PATH to_core ${top}/${directory} ${CMAKE_CURRENT_SOURCE_DIR})
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name} SUFFIX ${SAGE_MODULE_SUFFIX}
    LIBRARY_OUTPUT_DIRECTORY ${directory} INSTALL_RPATH ${origin}/${to_core}
    CXX_VISIBILITY_PRESET hidden)
  install(TARGETS ${target} LIBRARY DESTINATION ${directory} COMPONENT plugin)
endforeach()
