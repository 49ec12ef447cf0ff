# The language level and the warnings that every target of the project shares.
function(steadfast_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  # The library also goes into the Python module. Nothing replaces its functions there, so they may still be inlined.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -fno-math-errno
                                           $<$<BOOL:${STEADFAST_WERROR}>:-Werror>)
  # A project that includes ours without choosing a build type would get an unoptimised solver.
  target_compile_options(${target} PRIVATE "$<$<CONFIG:>:-O3;-DNDEBUG>")
endfunction()
