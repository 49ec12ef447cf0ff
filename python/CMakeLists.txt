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
