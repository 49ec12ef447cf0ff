include(../cmake/LoadOrder.cmake)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(steadfast ${sources})
steadfast_compile_options(steadfast)
steadfast_shorten_loading(steadfast)
target_link_libraries(steadfast PRIVATE steadfast::steadfast)
set_target_properties(steadfast PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# For `plot`: its script, wherever the build directory is, and the Python to use if the one on the path cannot draw.
if(NOT EXISTS ${PROJECT_BINARY_DIR}/scripts)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scripts ${PROJECT_BINARY_DIR}/scripts RESULT may_fail SYMBOLIC)
endif()
set(python /usr/bin/python3)
if(EXISTS "${PETSC_DIR}/conda-meta" AND EXISTS "${PETSC_DIR}/bin/python3")
  set(python "${PETSC_DIR}/bin/python3")
endif()
set_source_files_properties(plot.cpp PROPERTIES COMPILE_DEFINITIONS STEADFAST_PYTHON="${python}")

# Once installed, the program must still find a PETSc or an MPI that lies outside the system's folders. With
# one search path for both places, CMake does not pad it with an empty entry, which means the current directory.
if(PETSC_DIR OR NOT STEADFAST_PORTABLE)
  set_target_properties(steadfast PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
endif()
