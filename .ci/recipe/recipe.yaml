# The conda package, in conda-forge's format. `make conda-package` builds it.
context:
  version: ${{ env.get("SAGE_RPM_VERSION") }}
  # The modules are compiled against the layout of this Sage's classes.
  sage_version: "10.9"

package:
  name: sage-rpm
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  skip: win
  script: ${{ PYTHON }} -m pip install . -vv --no-deps --no-build-isolation

requirements:
  build:
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake >=3.18
    - ninja
  host:
    - python
    - pip
    - setuptools
    - wheel
    - cython
    - cysignals
    - sagelib ${{ sage_version }}.*
    - gmp
    - libflint
    - openblas
  run:
    - python
    - sagelib ${{ sage_version }}.*
    - ${{ pin_compatible("cysignals", upper_bound="x.x") }}

tests:
  - python:
      imports: sage_rpm
      pip_check: false

about:
  summary: The rank profile matrix, and the eliminations that reveal it, for SageMath
  license: GPL-2.0-or-later
  license_file: LICENSE
