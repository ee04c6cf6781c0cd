# The programs that the benchmarks compare with, tuned for the machine that builds them.
cmake_minimum_required(VERSION 3.18)
project(rpm_peers CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-O3 -march=native -DNDEBUG)

find_package(PkgConfig REQUIRED)
foreach(library givaro m4ri openblas)
  pkg_check_modules(${library} REQUIRED IMPORTED_TARGET ${library})
endforeach()

function(add_peer name source)
  cmake_parse_arguments(PARSE_ARGV 2 peer "" "DEFINE" "LINK")
  add_executable(${name} ${source})
  target_compile_definitions(${name} PRIVATE ${peer_DEFINE})
  target_link_libraries(${name} PRIVATE ${peer_LINK})
endfunction()

function(add_ffpack name field)
  add_peer(ffpack_${name} ffpack.cpp DEFINE "FIELD=${field}"
           LINK PkgConfig::givaro PkgConfig::openblas)
endfunction()

add_ffpack(balanced_float "ModularBalanced<float>")
add_ffpack(float "Modular<float>")
add_ffpack(balanced_double "ModularBalanced<double>")
add_ffpack(double "Modular<double>")
add_ffpack(balanced_int64 "ModularBalanced<int64_t>")
add_ffpack(int64 "Modular<int64_t>")

add_peer(flint_nmod flint_nmod.cpp LINK flint gmp)
add_peer(flint_fmpz flint_fmpz.cpp LINK flint gmp)
foreach(type fq_zech fq_nmod fmpz_mod)
  string(TOUPPER ${type} constant)
  add_peer(flint_${type} flint_fq.cpp DEFINE REPRESENTATION=FQ_DEFAULT_${constant} LINK flint gmp)
endforeach()
add_peer(ntl_gauss ntl.cpp LINK ntl gmp)
add_peer(m4ri_pluq m4ri.cpp LINK PkgConfig::m4ri)
add_peer(phat_by_columns phat.cpp DEFINE BY_ROWS=false)
add_peer(phat_by_rows phat.cpp DEFINE BY_ROWS=true)
add_peer(openblas_info openblas_info.cpp LINK PkgConfig::openblas)
