cmake_minimum_required(VERSION 3.16)
project(rpm_example LANGUAGES CXX)

find_package(rpm REQUIRED)

add_executable(rank_profile rank_profile.cpp)
target_link_libraries(rank_profile PRIVATE rpm::rpm)

enable_testing()
add_test(NAME rank_profile COMMAND rank_profile)
