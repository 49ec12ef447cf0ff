# What keeps the first build short, since scripts/run.sh makes every user wait for it.

# Nearly every source reads these headers, and they take a third of its time.
function(steadfast_precompile_headers target)
  target_precompile_headers(${target} PRIVATE <algorithm> <array> <chrono> <cmath> <deque> <filesystem> <fstream>
    <functional> <map> <memory> <numeric> <optional> <set> <span> <sstream> <string> <vector> <fmt/format.h>
    <petscsnes.h>)
endfunction()

# For sources that handle options and reports. A run spends no time in them, and the optimiser much.
function(steadfast_optimise_lightly)
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()
