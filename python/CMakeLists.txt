# The package is whole in build/python: links to its sources, and the extension if that is built.
set(package ${PROJECT_BINARY_DIR}/python/steadfast)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/steadfast
     steadfast/*.py steadfast/*.pyi steadfast/py.typed)
file(GLOB_RECURSE earlier ${package}/*.py ${package}/*.pyi)
if(earlier)
  file(REMOVE ${earlier})
endif()
foreach(source ${sources})
  get_filename_component(folder ${package}/${source} DIRECTORY)
  file(MAKE_DIRECTORY ${folder})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/steadfast/${source} ${package}/${source} SYMBOLIC COPY_ON_ERROR)
endforeach()

# It takes from the library only what it calls, which needs neither MPI nor PETSc.
add_library(steadfast_files MODULE files.cpp)
steadfast_compile_options(steadfast_files)
steadfast_optimise_lightly(files.cpp)
steadfast_keep_search_path(steadfast_files)
target_include_directories(steadfast_files PRIVATE ../lib)
target_link_libraries(steadfast_files PRIVATE $<TARGET_FILE:steadfast_library> fmt::fmt nlohmann_json::nlohmann_json
                                              ICU::uc ICU::i18n ZLIB::ZLIB)
target_link_options(steadfast_files PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL,-z,defs>)
set_target_properties(steadfast_files PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} CXX_VISIBILITY_PRESET hidden)
add_dependencies(steadfast_files steadfast_library)
add_dependencies(steadfast steadfast_files)

if(steadfast_has_python)
  Python_add_library(steadfast_python MODULE WITH_SOABI core.cpp)
  steadfast_compile_options(steadfast_python)
  steadfast_shorten_loading(steadfast_python)
  steadfast_keep_search_path(steadfast_python)
  target_link_libraries(steadfast_python PRIVATE steadfast::steadfast pybind11::headers)
  target_compile_options(steadfast_python PRIVATE -O1)  # it only converts, and pybind11 is slow to optimise
  target_link_options(steadfast_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
  set_target_properties(steadfast_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                                                    CXX_VISIBILITY_PRESET hidden)
endif()
