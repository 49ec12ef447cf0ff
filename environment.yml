# The newest PETSc, MPICH, HDF5 and GCC of conda-forge, for a Linux machine on which you cannot install packages.
# scripts/setup.sh makes this environment when it needs it. It has no CGNS, because conda-forge builds that library on
# an older HDF5 than PETSc's.
name: steadfast
channels:
  - conda-forge
  - nodefaults
dependencies:
  - petsc >=3.26 real*
  - mpich
  - hdf5 * mpi_mpich*
  - libblas * *openblas
  - openblas
  - libboost-devel
  - fmt
  - icu
  - nlohmann_json
  - xxhash
  - zlib
  # To build
  - gcc
  - gxx
  - binutils
  - cmake
  - ninja
  - pkg-config
  # For the Python module, and to install it with pip
  - pybind11
  - scikit-build-core
  - pip
  # To plot and to optimise
  - python
  - numpy
  - scipy
  - matplotlib-base
  - h5py
  # To test
  - gtest
  - gmock
  - benchmark
  - pytest
  - mpi4py
