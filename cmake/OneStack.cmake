# Libraries of different stacks link without complaint, and crash when they run. These checks find the mixture when
# configuring. They ask ldd what each library loads, so they see nothing of a static library, or on a system without it.
find_program(STEADFAST_LDD ldd)

set(steadfast_hdf5_name "libhdf5(_serial|_openmpi|_mpich|_parallel)?")
set(steadfast_mpi_name "libmpi(ch)?")

# Sets `result` to the shared library called `name` that is among the other arguments, or else that one of them loads.
function(steadfast_loaded_library result name)
  set(files)
  set(loaded)
  foreach(library ${ARGN})
    if(STEADFAST_LDD AND EXISTS "${library}")
      file(REAL_PATH "${library}" library)
      execute_process(COMMAND ${STEADFAST_LDD} "${library}" OUTPUT_VARIABLE listing ERROR_QUIET)
      string(APPEND files "=> ${library}\n")
      string(APPEND loaded "${listing}")
    endif()
  endforeach()
  set(${result} "" PARENT_SCOPE)
  if("${files}${loaded}" MATCHES "=> (/([^\n]*/)?${name}\\.so\\.[.0-9]+)")
    set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
  endif()
endfunction()

# Sets `result` to whether a process that loads both builds of a library would send calls of `symbol` to the wrong one.
# Builds with one name and major version are loaded once. Debian's serial and parallel HDF5 are kept apart by the
# versions of their symbols.
function(steadfast_builds_clash result symbol first second)
  set(${result} FALSE PARENT_SCOPE)
  if(NOT first OR NOT second)
    return()
  endif()
  foreach(build first second)
    string(REGEX MATCH "[^/]*\\.so\\.[0-9]+" name_of_${build} "${${build}}")
    execute_process(COMMAND ${CMAKE_NM} --dynamic "${${build}}" OUTPUT_VARIABLE symbols ERROR_QUIET)
    string(REGEX MATCH " ${symbol}@@[^\n]+" version_of_${build} "${symbols}")
  endforeach()
  if(version_of_first AND version_of_second AND NOT version_of_first STREQUAL version_of_second)
    return()
  endif()
  if(NOT name_of_first STREQUAL name_of_second)
    set(${result} TRUE PARENT_SCOPE)
  endif()
endfunction()

# Sets `result` to a sentence if the libraries of `package` load another HDF5 than ours, and else to nothing.
function(steadfast_second_hdf5 result package)
  set(libraries)
  foreach(library ${HDF5_C_LIBRARIES} ${HDF5_LIBRARIES})
    if(TARGET ${library})
      get_target_property(library ${library} LOCATION)
    endif()
    list(APPEND libraries ${library})
  endforeach()
  list(REMOVE_DUPLICATES libraries)
  steadfast_loaded_library(ours ${steadfast_hdf5_name} ${libraries})
  steadfast_loaded_library(theirs ${steadfast_hdf5_name} ${ARGN})
  steadfast_builds_clash(clash H5open "${ours}" "${theirs}")
  set(${result} "" PARENT_SCOPE)
  if(clash)
    set(${result} "${package} loads ${theirs}, but the HDF5 that was found is ${ours}. Two HDF5s in one process crash."
        PARENT_SCOPE)
  endif()
endfunction()

function(steadfast_require_one_stack)
  set(afresh "and configure a new build directory.")

  steadfast_loaded_library(ours ${steadfast_mpi_name} ${MPI_C_LIBRARIES})
  steadfast_loaded_library(theirs ${steadfast_mpi_name} ${PETSC_LINK_LIBRARIES})
  steadfast_builds_clash(clash MPI_Init "${ours}" "${theirs}")
  if(clash)
    message(FATAL_ERROR "PETSc loads ${theirs}, but the MPI that was found is ${ours}. "
                        "Put the mpicc of PETSc's MPI first on the path, ${afresh}")
  endif()

  steadfast_second_hdf5(clash PETSc ${PETSC_LINK_LIBRARIES})
  if(clash)
    message(FATAL_ERROR "${clash} Set HDF5_ROOT to the prefix of PETSc's HDF5, ${afresh}")
  endif()

  # What a conda environment lacks, CMake looks for in the system, whose headers would then hide the environment's.
  if(EXISTS "${PETSC_DIR}/conda-meta")
    file(REAL_PATH "${PETSC_DIR}" environment)
    foreach(place Boost_DIR fmt_DIR nlohmann_json_DIR ZLIB_INCLUDE_DIR LAPACK_INCLUDE_DIR CBLAS_INCLUDE_DIR)
      file(REAL_PATH "${${place}}" folder)
      cmake_path(IS_PREFIX environment "${folder}" is_inside)
      if(NOT is_inside)
        message(FATAL_ERROR "PETSc comes from the conda environment ${environment}, but ${place} is ${folder}. "
                            "Install the packages of environment.yml there, ${afresh}")
      endif()
    endforeach()
  endif()
endfunction()
