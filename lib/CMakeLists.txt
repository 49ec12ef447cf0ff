file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/kernels/[^/]*$")
steadfast_filter_cgns_sources(sources)

add_library(steadfast_library STATIC ${sources})
add_library(steadfast::steadfast ALIAS steadfast_library)
set_target_properties(steadfast_library PROPERTIES OUTPUT_NAME steadfast EXPORT_NAME steadfast)
steadfast_compile_options(steadfast_library)
steadfast_precompile_headers(steadfast_library)
list(FILTER sources INCLUDE REGEX "/lib/(api|config|output|study)/|/lib/run/(analyses|display|recorder|run)[.]")
steadfast_optimise_lightly(${sources})
target_compile_definitions(steadfast_library PUBLIC STEADFAST_VERSION="${PROJECT_VERSION}")
target_include_directories(steadfast_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                                    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>)
target_include_directories(steadfast_library SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR} ${LAPACK_INCLUDE_DIR}
                                                            ${CBLAS_INCLUDE_DIR})
target_link_libraries(steadfast_library
  PUBLIC PkgConfig::PETSC MPI::MPI_CXX HDF5::HDF5 fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::program_options ICU::uc ICU::i18n LAPACK::LAPACK ZLIB::ZLIB ${CMAKE_DL_LIBS})
if(steadfast_has_cgns)
  target_include_directories(steadfast_library SYSTEM PUBLIC $<BUILD_INTERFACE:${CGNS_INCLUDE_DIR}>)
  target_link_libraries(steadfast_library PRIVATE ${CGNS_LIBRARY})
else()
  target_compile_definitions(steadfast_library PUBLIC $<BUILD_INTERFACE:STEADFAST_WITHOUT_CGNS>)
endif()
if(steadfast_has_slepc)
  set_source_files_properties(analysis/stability/eigenvalues.cpp PROPERTIES COMPILE_DEFINITIONS STEADFAST_HAS_SLEPC)
  target_include_directories(steadfast_library SYSTEM PRIVATE ${SLEPC_INCLUDE_DIRS})
  target_link_libraries(steadfast_library PRIVATE ${steadfast_slepc_library})
endif()

include(../cmake/Kernels.cmake)
