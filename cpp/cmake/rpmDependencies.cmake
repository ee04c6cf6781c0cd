# Defines rpm::dependencies, for this build and for programs that use the installed package.
if(TARGET rpm::dependencies)
  return()
endif()

set(RPM_BLAS "" CACHE STRING "The libraries of any CBLAS, in place of OpenBLAS")

find_package(Threads REQUIRED)
add_library(rpm::dependencies INTERFACE IMPORTED)
target_link_libraries(rpm::dependencies INTERFACE Threads::Threads ${CMAKE_DL_LIBS})

function(rpm_require name header apt conda brew)
  find_library(RPM_${name}_LIBRARY ${name} PATHS /opt/homebrew/opt/${brew}/lib /usr/local/opt/${brew}/lib)
  if(header)
    find_path(RPM_${name}_INCLUDE_DIR ${header})
  endif()
  if(NOT RPM_${name}_LIBRARY OR (header AND NOT RPM_${name}_INCLUDE_DIR))
    message(FATAL_ERROR "${name} was not found. Install it with 'apt-get install ${apt}', "
                        "'conda install -c conda-forge ${conda}' or 'brew install ${brew}'.")
  endif()
  target_link_libraries(rpm::dependencies INTERFACE ${RPM_${name}_LIBRARY})
  target_include_directories(rpm::dependencies INTERFACE ${RPM_${name}_INCLUDE_DIR})
endfunction()

rpm_require(flint flint/flint.h libflint-dev libflint flint)
rpm_require(gmp gmp.h libgmp-dev gmp gmp)
if(RPM_BLAS)
  target_link_libraries(rpm::dependencies INTERFACE ${RPM_BLAS})
else()
  rpm_require(openblas "" libopenblas-dev openblas openblas)
endif()
