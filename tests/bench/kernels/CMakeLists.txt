# The core as it is shipped, with no tuning for this machine, and a program that times its kernels.
cmake_minimum_required(VERSION 3.18)
project(rpm_kernel_rates CXX)

set(RPM_BUILD_TESTS OFF CACHE BOOL "")
set(core ${PROJECT_SOURCE_DIR}/../../../cpp)
add_subdirectory(${core} core)
add_executable(kernel_rates kernel_rates.cpp)
target_include_directories(kernel_rates PRIVATE ${core}/src)
target_link_libraries(kernel_rates PRIVATE rpm::rpm)
