file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(steadfast ${sources})
steadfast_compile_options(steadfast)
steadfast_precompile_headers(steadfast)
steadfast_optimise_lightly(${sources})
steadfast_shorten_loading(steadfast)
steadfast_keep_search_path(steadfast)
target_link_libraries(steadfast PRIVATE steadfast::steadfast)
set_target_properties(steadfast PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# For `plot` and `optimize`.
set_source_files_properties(script.cpp PROPERTIES COMPILE_DEFINITIONS STEADFAST_PYTHON="${steadfast_python}")
