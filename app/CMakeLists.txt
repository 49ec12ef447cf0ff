include(../cmake/LoadOrder.cmake)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(steadfast ${sources})
steadfast_compile_options(steadfast)
steadfast_shorten_loading(steadfast)
target_link_libraries(steadfast PRIVATE steadfast::steadfast)
set_target_properties(steadfast PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Once installed, the program must still find a PETSc or an MPI that lies outside the system's folders. With
# one search path for both places, CMake does not pad it with an empty entry, which means the current directory.
if(PETSC_DIR OR NOT STEADFAST_PORTABLE)
  set_target_properties(steadfast PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON BUILD_WITH_INSTALL_RPATH ON)
endif()
