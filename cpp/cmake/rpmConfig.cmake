include(${CMAKE_CURRENT_LIST_DIR}/rpmDependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/rpmTargets.cmake)
