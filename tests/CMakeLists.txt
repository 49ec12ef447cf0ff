find_package(GTest CONFIG QUIET)
if(NOT TARGET GTest::gmock)
  message(STATUS "GoogleTest was not found, so the tests are left out; scripts/test.sh installs it")
  return()
endif()

# Open MPI refuses root and more ranks than cores, and would bind tests that run side by side to the same cores.
# A rank of MPICH that waits would keep its core from the rank that it waits for.
set(test_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
  MPIR_CVAR_CH4_PROGRESS_THROTTLE=1 MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT=100
  OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 STEADFAST=${PROJECT_BINARY_DIR}/steadfast PYTHONDONTWRITEBYTECODE=1)
if(NOT steadfast_has_cgns)
  list(APPEND test_environment STEADFAST_WITHOUT_CGNS=1)
endif()
if(NOT steadfast_has_slepc)
  list(APPEND test_environment STEADFAST_WITHOUT_SLEPC=1)
endif()
if(NOT steadfast_has_python)
  list(APPEND test_environment STEADFAST_WITHOUT_PYTHON=1)
endif()

function(steadfast_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 900)
endfunction()

add_library(test_main OBJECT main.cpp)
steadfast_compile_options(test_main)
target_include_directories(test_main PUBLIC .)
target_compile_definitions(test_main PUBLIC STEADFAST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_main PUBLIC steadfast::steadfast GTest::gmock)

# One program for each folder that mirrors a folder of lib/.
foreach(folder core platform text config geometry mesh physics discrete linear accelerate solve analysis output study api
               models)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  steadfast_filter_cgns_sources(sources)
  if(sources)
    add_executable(test_${folder} ${sources})
    steadfast_compile_options(test_${folder})
    target_compile_options(test_${folder} PRIVATE -O1)
    target_link_libraries(test_${folder} PRIVATE test_main)
    steadfast_test(${folder} test_${folder})
  endif()
endforeach()

# A test's own turbulence models. Only the sources below read the list of models, so they alone are compiled again,
# with the list in models/ in place of the library's.
set(lib ${PROJECT_SOURCE_DIR}/lib)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${lib}/discrete/*.cpp ${lib}/physics/lists.cpp)
add_library(with_test_models OBJECT ${sources})
set_target_properties(with_test_models PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
steadfast_compile_options(with_test_models)
target_compile_options(with_test_models PRIVATE -O1 -Wno-psabi)
target_compile_definitions(with_test_models PRIVATE STEADFAST_ISA=native)
target_include_directories(with_test_models BEFORE PRIVATE models .)
target_link_libraries(with_test_models PRIVATE steadfast::steadfast)
target_link_libraries(test_models PRIVATE with_test_models)

# The example of the manual, as it stands there.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/library.md)
file(READ ${PROJECT_SOURCE_DIR}/docs/library.md page)
string(REGEX MATCH "```cpp\n([^`]*)```" example "${page}")
file(CONFIGURE OUTPUT library_example.cpp CONTENT "@CMAKE_MATCH_1@" @ONLY)
add_executable(library_example ${CMAKE_CURRENT_BINARY_DIR}/library_example.cpp)
steadfast_compile_options(library_example)
target_link_libraries(library_example PRIVATE steadfast::steadfast)
steadfast_test(library_example library_example)
set_tests_properties(library_example PROPERTIES PASS_REGULAR_EXPRESSION "\n2 0[.]2[45]")  # 2 pi alpha / beta, and 8% more

foreach(folder core discrete linear accelerate analysis api models)
  if(TARGET test_${folder})
    steadfast_test(${folder}/3-ranks ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:test_${folder}>)
    set_tests_properties(${folder}/3-ranks PROPERTIES PROCESSORS 2)
  endif()
endforeach()

# Whole runs, a test for each file so that they can run side by side. The first python3 on the PATH may be a virtual
# environment that does not see the system's packages. A conda environment's is found through PETSC_DIR.
find_program(STEADFAST_TEST_PYTHON python3 HINTS /usr/bin DOC "A Python with pytest, h5py and matplotlib")
file(GLOB_RECURSE run_tests CONFIGURE_DEPENDS runs/test_*.py runs/*_test.py)
foreach(file ${run_tests})
  get_filename_component(name ${file} NAME_WE)
  steadfast_test(runs/${name} ${STEADFAST_TEST_PYTHON} -m pytest -q -ra -p no:cacheprovider ${file})
endforeach()
add_library(mishap MODULE runs/mishap.cpp)
steadfast_compile_options(mishap)
target_link_libraries(mishap PRIVATE ${CMAKE_DL_LIBS})
# Its ranks wait for each other, and beside a busy test they take five times as long.
set_tests_properties(runs/test_invariance PROPERTIES PROCESSORS 2)

find_package(benchmark QUIET)
file(GLOB sources CONFIGURE_DEPENDS benchmark/*.cpp)
if(benchmark_FOUND AND sources)
  add_executable(steadfast_benchmark ${sources})
  steadfast_compile_options(steadfast_benchmark)
  target_include_directories(steadfast_benchmark PRIVATE .)
  target_link_libraries(steadfast_benchmark PRIVATE steadfast::steadfast benchmark::benchmark)
  set_target_properties(steadfast_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

add_subdirectory(fuzz)
