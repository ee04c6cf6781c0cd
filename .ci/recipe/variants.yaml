# What conda-forge's own pinning would supply. `make conda-package` adds the Python.
c_stdlib:
  - if: linux
    then: sysroot
    else: macosx_deployment_target
c_stdlib_version:
  - if: linux
    then: "2.17"
    else: "11.0"
cxx_compiler_version:
  - if: linux
    then: "14"
    else: "19"
