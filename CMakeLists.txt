cmake_minimum_required(VERSION 3.22)
project(steadfast VERSION 1.0.0 DESCRIPTION "Steady two-dimensional flow on structured grids" LANGUAGES C CXX)

option(STEADFAST_PORTABLE "Run on any processor of this architecture, choosing the kernels at run time" OFF)
option(STEADFAST_WERROR "Treat the compiler's warnings as errors" OFF)
option(STEADFAST_FUZZ "Link the fuzz targets with libFuzzer; needs Clang" OFF)
option(STEADFAST_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

include(cmake/Dependencies.cmake)
include(cmake/CompileOptions.cmake)

add_subdirectory(lib)
add_subdirectory(app)

if(STEADFAST_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
