# The dynamic loader looks for each of some 60,000 symbols in library after library, in breadth-first order, and
# Debian's PETSc brings in over a hundred. Naming first the few that define most of those symbols shortens the start.
# Only libraries that PETSc loads anyway are named. A portable build should not depend on their versions.
#
# This is done for Debian's PETSc alone. With another, the order may decide which of two BLAS or MPI libraries answers
# a call, and the program might not find a library that PETSc finds by its own search path.
function(steadfast_shorten_loading target)
  if(STEADFAST_PORTABLE OR NOT STEADFAST_LDD OR NOT PETSC_PREFIX MATCHES "^/usr/lib/petscdir/")
    return()
  endif()
  list(GET PETSC_LINK_LIBRARIES 0 petsc)
  execute_process(COMMAND ${STEADFAST_LDD} ${petsc} OUTPUT_VARIABLE loaded ERROR_QUIET)

  # By their share of the bindings that LD_DEBUG=bindings lists.
  set(first)
  foreach(name openblas trilinos_teuchosparameterlist crypto trilinos_ml superlu_dist stdc.. trilinos_ifpack
               trilinos_epetra mpi trilinos_epetraext trilinos_teuchoscomm gnutls nettle)
    if(loaded MATCHES "\tlib${name}\\.so[.0-9]* => ((/usr)?/lib/[^ ]+)")
      list(APPEND first ${CMAKE_MATCH_1})
    endif()
  endforeach()
  if(first)
    list(JOIN first "," first)
    target_link_options(${target} PRIVATE "LINKER:--push-state,--no-as-needed,${first},--pop-state")
  endif()
endfunction()

# Once installed, a target must still find a PETSc or an MPI that lies outside the system's folders. With one search
# path for both places, CMake does not pad it with an empty entry, which means the current directory.
function(steadfast_keep_search_path target)
  if(PETSC_DIR OR NOT STEADFAST_PORTABLE)
    set_target_properties(${target} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
  endif()
endfunction()
