file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/kernels/[^/]*$")

add_library(steadfast_library STATIC ${sources})
add_library(steadfast::steadfast ALIAS steadfast_library)
set_target_properties(steadfast_library PROPERTIES OUTPUT_NAME steadfast EXPORT_NAME steadfast)
steadfast_compile_options(steadfast_library)
target_compile_definitions(steadfast_library PUBLIC STEADFAST_VERSION="${PROJECT_VERSION}")
target_include_directories(steadfast_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_include_directories(steadfast_library SYSTEM PRIVATE ${CGNS_INCLUDE_DIR})
target_link_libraries(steadfast_library
  PUBLIC PkgConfig::PETSC MPI::MPI_CXX HDF5::HDF5 fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::program_options LAPACK::LAPACK ZLIB::ZLIB ${CGNS_LIBRARY})

include(../cmake/Kernels.cmake)
