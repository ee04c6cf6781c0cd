# The core as it is shipped, with no tuning for this machine, and programs that time its kernels.
cmake_minimum_required(VERSION 3.18)
project(rpm_kernel_rates CXX)

set(RPM_BUILD_TESTS OFF CACHE BOOL "")
set(core ${PROJECT_SOURCE_DIR}/../../../cpp)
add_subdirectory(${core} core)
foreach(program kernel_rates bit_eliminations)
  add_executable(${program} ${program}.cpp)
  target_include_directories(${program} PRIVATE ${core}/src)
  target_link_libraries(${program} PRIVATE rpm::rpm)
endforeach()
