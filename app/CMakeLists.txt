file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(steadfast ${sources})
steadfast_compile_options(steadfast)
steadfast_shorten_loading(steadfast)
steadfast_keep_search_path(steadfast)
target_link_libraries(steadfast PRIVATE steadfast::steadfast)
set_target_properties(steadfast PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# For `plot` and `optimize`: their scripts, wherever the build directory is, and the Python that the build has found.
if(NOT EXISTS ${PROJECT_BINARY_DIR}/scripts)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scripts ${PROJECT_BINARY_DIR}/scripts RESULT may_fail SYMBOLIC)
endif()
set_source_files_properties(script.cpp PROPERTIES COMPILE_DEFINITIONS STEADFAST_PYTHON="${steadfast_python}")
