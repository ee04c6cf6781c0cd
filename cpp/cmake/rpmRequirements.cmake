# Collects what a build lacks, and ends it with one message that names the packages.
include_guard()
include(CheckCXXSourceCompiles)

function(rpm_lacks what apt conda brew)
  set_property(GLOBAL APPEND_STRING PROPERTY rpm_missing_what " and ${what}")
  foreach(key apt conda brew)
    set_property(GLOBAL APPEND_STRING PROPERTY rpm_missing_${key} " ${${key}}")
  endforeach()
endfunction()

# Sets `result` to the message, or to nothing, and starts a new collection.
function(rpm_describe_missing result advice)
  foreach(key what apt conda brew)
    get_property(${key} GLOBAL PROPERTY rpm_missing_${key})
    set_property(GLOBAL PROPERTY rpm_missing_${key})
  endforeach()
  set(${result} "" PARENT_SCOPE)
  if(what)
    string(SUBSTRING "${what}" 5 -1 what)
    set(${result} "${CMAKE_PROJECT_NAME} cannot be built without ${what}:
  apt:       apt-get install${apt}
  conda:     conda install -c conda-forge${conda}
  Homebrew:  brew install${brew}
${advice}" PARENT_SCOPE)
  endif()
endfunction()

# The message is left in a file too, for setup.py to show.
function(rpm_stop_if_missing advice)
  rpm_describe_missing(text "${advice}")
  if(text)
    file(WRITE ${CMAKE_BINARY_DIR}/missing.txt "${text}")
    message(FATAL_ERROR "${text}")
  endif()
endfunction()

# Unless the program builds with those libraries, something is lacking: the other arguments say what.
function(rpm_try name program libraries what apt conda brew)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_LIBRARIES ${libraries})
  if(NOT "${libraries}" MATCHES "NOTFOUND")
    check_cxx_source_compiles("${program}" RPM_HAS_${name})
  endif()
  if(NOT RPM_HAS_${name})
    unset(RPM_HAS_${name} CACHE)  # it may be there next time
    rpm_lacks("${what}" "${apt}" "${conda}" "${brew}")
  endif()
endfunction()
