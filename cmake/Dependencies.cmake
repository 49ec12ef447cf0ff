# Finds the libraries that every build of steadfast needs. PETSC_DIR and PETSC_ARCH select a user's own PETSc.
find_package(PkgConfig REQUIRED)

set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "A PETSc to use in place of the system's")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "The build inside PETSC_DIR; empty for an installed PETSc")
# A conda environment with PETSc, whether active or only on the path, serves as PETSC_DIR.
pkg_get_variable(steadfast_petsc_on_path PETSc prefix)
foreach(prefix $ENV{CONDA_PREFIX} ${steadfast_petsc_on_path})
  if(NOT PETSC_DIR AND NOT PETSC_FOUND AND EXISTS "${prefix}/conda-meta" AND EXISTS "${prefix}/lib/pkgconfig/PETSc.pc")
    set(PETSC_DIR "${prefix}" CACHE PATH "The PETSc of the conda environment" FORCE)
    set(PETSC_ARCH "" CACHE STRING "Empty for an installed PETSc" FORCE)
  endif()
endforeach()
if(PETSC_DIR)
  if(NOT EXISTS "${PETSC_DIR}/${PETSC_ARCH}/lib/pkgconfig/PETSc.pc")
    message(FATAL_ERROR "PETSC_DIR and PETSC_ARCH name no built PETSc: "
                        "${PETSC_DIR}/${PETSC_ARCH}/lib/pkgconfig/PETSc.pc is missing")
  endif()
  # The MPI, HDF5 and LAPACK that PETSc built for itself lie there too.
  list(PREPEND CMAKE_PREFIX_PATH "${PETSC_DIR}/${PETSC_ARCH}")
  set(ENV{PKG_CONFIG_PATH} "${PETSC_DIR}/${PETSC_ARCH}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
endif()
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc>=3.18)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
# HDF5 2 sets only the second name, which an older CMake does not translate.
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)
  message(FATAL_ERROR "steadfast needs an HDF5 built with MPI (Debian: libhdf5-openmpi-dev)")
endif()

find_package(LAPACK REQUIRED)
# LAPACKE's lapack.h declares the Fortran routines of any LAPACK, so its library is not needed.
find_path(LAPACK_INCLUDE_DIR lapack.h PATH_SUFFIXES openblas flexiblas lapacke REQUIRED)
find_path(CBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas flexiblas cblas REQUIRED)
# Most builds of BLAS hold their C interface, but the reference one may leave it to a library of its own.
include(CheckLibraryExists)
check_library_exists("${LAPACK_LIBRARIES}" cblas_sgemm "" STEADFAST_BLAS_HAS_CBLAS)
if(NOT STEADFAST_BLAS_HAS_CBLAS)
  find_library(CBLAS_LIBRARY NAMES cblas blas REQUIRED)
  target_link_libraries(LAPACK::LAPACK INTERFACE ${CBLAS_LIBRARY})
endif()

if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost describes itself
endif()
find_package(Boost 1.71 REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)  # it is compiled from its header

include("${CMAKE_CURRENT_LIST_DIR}/OneStack.cmake")
steadfast_require_one_stack()
