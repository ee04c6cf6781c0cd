# Defines rpm::dependencies, for this build and for programs that use the installed package.
if(TARGET rpm::dependencies)
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/rpmRequirements.cmake)

set(RPM_BLAS "" CACHE STRING "The libraries of any CBLAS, in place of OpenBLAS")

find_package(Threads REQUIRED)
add_library(rpm::dependencies INTERFACE IMPORTED)
target_link_libraries(rpm::dependencies INTERFACE Threads::Threads ${CMAKE_DL_LIBS})

# The compiler's own directories include those of its flags, CPATH and LIBRARY_PATH.
function(rpm_find name header brew)
  find_library(RPM_${name}_LIBRARY ${name} HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES}
    PATHS /opt/homebrew/opt/${brew}/lib /usr/local/opt/${brew}/lib)
  target_link_libraries(rpm::dependencies INTERFACE ${RPM_${name}_LIBRARY})
  if(header)
    find_path(RPM_${name}_INCLUDE_DIR ${header} HINTS ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  endif()
  if(RPM_${name}_INCLUDE_DIR)
    target_include_directories(rpm::dependencies INTERFACE ${RPM_${name}_INCLUDE_DIR})
    set(CMAKE_REQUIRED_INCLUDES ${CMAKE_REQUIRED_INCLUDES} ${RPM_${name}_INCLUDE_DIR} PARENT_SCOPE)
  endif()
endfunction()

function(rpm_find_dependencies)
  rpm_find(flint flint/flint.h flint)
  rpm_find(gmp gmp.h gmp)
  if(RPM_BLAS)
    set(blas ${RPM_BLAS})
    list(JOIN blas " " blas_flags)
    target_link_libraries(rpm::dependencies INTERFACE ${blas})
  else()
    rpm_find(openblas "" openblas)
    set(blas ${RPM_openblas_LIBRARY})
    set(blas_flags -lopenblas)
  endif()
  if(NOT RPM_BLAS_SETTING)
    set(RPM_BLAS_SETTING RPM_BLAS)
  endif()

  rpm_try(gmp "#include <gmp.h>\nint main() {}" "${RPM_gmp_LIBRARY}" "GMP (gmp.h)" libgmp-dev gmp gmp)
  rpm_try(flint "#include <flint/nmod_mat.h>\nint main() {}" "${RPM_flint_LIBRARY}"
    "FLINT (flint/nmod_mat.h)" libflint-dev libflint flint)
  rpm_try(blas "extern \"C\" void cblas_dgemm();\nint main() { cblas_dgemm(); }" "${blas}"
    "a CBLAS (${blas_flags}; ${RPM_BLAS_SETTING} names another)" libopenblas-dev openblas openblas)
  rpm_stop_if_missing("What the compiler said is in the logs in ${CMAKE_BINARY_DIR}/CMakeFiles.")
endfunction()
rpm_find_dependencies()
