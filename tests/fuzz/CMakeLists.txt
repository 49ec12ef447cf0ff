file(GLOB targets CONFIGURE_DEPENDS *.cpp)

# An ordinary build only compiles the targets, so that they keep up with the code.
if(NOT STEADFAST_FUZZ)
  add_library(fuzz_targets OBJECT ${targets})
  steadfast_compile_options(fuzz_targets)
  target_compile_options(fuzz_targets PRIVATE -O0)
  target_include_directories(fuzz_targets PRIVATE ..)
  target_link_libraries(fuzz_targets PRIVATE steadfast::steadfast)
  return()
endif()

# The parsers alone, instrumented.
set(lib ${PROJECT_SOURCE_DIR}/lib)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${lib}/core/bisect.cpp ${lib}/core/text.cpp ${lib}/physics/lists.cpp
     ${lib}/config/*.cpp ${lib}/text/*.cpp ${lib}/geometry/*.cpp ${lib}/mesh/*.cpp)
steadfast_filter_cgns_sources(sources)
add_library(fuzzed_library STATIC ${sources})
steadfast_compile_options(fuzzed_library)
target_include_directories(fuzzed_library PUBLIC .. ${lib})
target_compile_definitions(fuzzed_library PUBLIC _GLIBCXX_ASSERTIONS
                           $<TARGET_PROPERTY:steadfast_library,COMPILE_DEFINITIONS>)
target_compile_options(fuzzed_library PUBLIC -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
target_link_options(fuzzed_library PUBLIC -fsanitize=fuzzer,address,undefined -Wl,--as-needed)
target_include_directories(fuzzed_library SYSTEM PRIVATE $<$<BOOL:${steadfast_has_cgns}>:${CGNS_INCLUDE_DIR}>)
target_link_libraries(fuzzed_library PUBLIC $<TARGET_PROPERTY:steadfast_library,LINK_LIBRARIES>)

list(FILTER targets EXCLUDE REGEX "/entry.cpp$")
foreach(file ${targets})
  get_filename_component(name ${file} NAME_WE)
  add_executable(fuzz_${name} entry.cpp ${file})
  steadfast_compile_options(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE fuzzed_library)
endforeach()
