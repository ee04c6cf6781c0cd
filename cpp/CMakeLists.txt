cmake_minimum_required(VERSION 3.18)
file(STRINGS VERSION rpm_version)
project(rpm VERSION ${rpm_version} DESCRIPTION "The rank profile matrix by PLUQ elimination" LANGUAGES CXX)

option(RPM_BUILD_TESTS "Build the tests, which need GoogleTest" ON)
option(RPM_PRECOMPILE "Precompile the standard headers, which builds sooner but hides a missing one" OFF)
set(RPM_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wno-psabi $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
if(RPM_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=${RPM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${RPM_SANITIZE})
endif()

include(GNUInstallDirs)
include(cmake/rpmDependencies.cmake)

file(GLOB_RECURSE rpm_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(rpm ${rpm_sources})
add_library(rpm::rpm ALIAS rpm)
set_target_properties(rpm PROPERTIES POSITION_INDEPENDENT_CODE ON
  OUTPUT_NAME rankprofile)  # librpm is the library of the package manager
target_compile_features(rpm PUBLIC cxx_std_17)
target_compile_definitions(rpm PRIVATE RPM_VERSION="${PROJECT_VERSION}")
target_include_directories(rpm
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)
target_link_libraries(rpm PUBLIC rpm::dependencies)
if(NOT APPLE)  # its calls to itself stay direct, in a shared library too
  target_compile_options(rpm PRIVATE -fno-semantic-interposition)
  target_link_options(rpm PRIVATE LINKER:-Bsymbolic-functions)
endif()
set(rpm_common_headers <algorithm> <array> <atomic> <chrono> <cmath> <functional> <memory> <numeric>
  <optional> <random> <stdexcept> <string> <vector>)
if(RPM_PRECOMPILE)
  target_precompile_headers(rpm PRIVATE ${rpm_common_headers})
endif()

include(CMakePackageConfigHelpers)
set(rpm_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rpm)
write_basic_package_version_file(rpmConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS rpm EXPORT rpmTargets)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT rpmTargets NAMESPACE rpm:: DESTINATION ${rpm_package_dir})
install(FILES cmake/rpmConfig.cmake cmake/rpmDependencies.cmake cmake/rpmRequirements.cmake
  ${PROJECT_BINARY_DIR}/rpmConfigVersion.cmake DESTINATION ${rpm_package_dir})

if(RPM_BUILD_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
  file(GLOB rpm_test_sources CONFIGURE_DEPENDS tests/*.cpp)
  add_executable(rpm_tests ${rpm_test_sources})
  target_include_directories(rpm_tests PRIVATE src)
  target_link_libraries(rpm_tests PRIVATE rpm GTest::gtest_main)
  if(RPM_PRECOMPILE)
    target_precompile_headers(rpm_tests PRIVATE ${rpm_common_headers} <gtest/gtest.h>)
  endif()
  if(RPM_SANITIZE)  # the schoolbook algorithms are not under test, and would take most of the time
    set_source_files_properties(tests/oracle.cpp PROPERTIES
      COMPILE_OPTIONS "-O2;-fno-sanitize=all" SKIP_PRECOMPILE_HEADERS ON)
  endif()
  gtest_discover_tests(rpm_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endif()
