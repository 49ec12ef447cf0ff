# Finds the CGNS library, which is optional, and sets steadfast_has_cgns.
set(STEADFAST_CGNS AUTO CACHE STRING "Read and write CGNS files: ON, OFF, or AUTO if a library that fits is found")
set_property(CACHE STEADFAST_CGNS PROPERTY STRINGS AUTO ON OFF)

function(steadfast_find_cgns)
  set(only_there)
  if(EXISTS "${PETSC_DIR}/conda-meta")
    set(only_there PATHS "${PETSC_DIR}" PATH_SUFFIXES lib include NO_DEFAULT_PATH)
  endif()
  find_library(CGNS_LIBRARY cgns ${only_there})
  find_path(CGNS_INCLUDE_DIR cgnslib.h ${only_there})

  if(CGNS_LIBRARY AND CGNS_INCLUDE_DIR)
    steadfast_second_hdf5(obstacle "${CGNS_LIBRARY}" "${CGNS_LIBRARY}")
    set(level WARNING)
  else()
    set(obstacle "The CGNS library was not found.")
    set(level STATUS)
  endif()

  if(NOT obstacle)
    set(steadfast_has_cgns TRUE PARENT_SCOPE)
  elseif(STEADFAST_CGNS STREQUAL "AUTO")
    message(${level} "${obstacle} This build will not read or write CGNS files.")
  else()
    message(FATAL_ERROR "${obstacle} Set CGNS_LIBRARY and CGNS_INCLUDE_DIR to a CGNS that was built on PETSc's HDF5, "
                        "or set STEADFAST_CGNS to OFF.")
  endif()
endfunction()

set(steadfast_has_cgns FALSE)
if(STEADFAST_CGNS)
  steadfast_find_cgns()
endif()

# Takes the sources that need the library out of a list, if the build has none.
macro(steadfast_filter_cgns_sources list)
  if(NOT steadfast_has_cgns)
    list(FILTER ${list} EXCLUDE REGEX "/cgns[^/]*$")
  endif()
endmacro()
