# The vectorised kernels: the only code that is built for a particular processor. A portable build for x86-64 holds
# them three times, and lib/core/isa.hpp chooses at run time.
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER kernel_sources INCLUDE REGEX "/kernels/[^/]*$")

function(steadfast_kernels isa)
  set(target steadfast_kernels_${isa})
  add_library(${target} OBJECT ${kernel_sources})
  steadfast_compile_options(${target})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${target} PRIVATE STEADFAST_ISA=${isa})
  # Finite arithmetic lets the compiler drop the derivatives that are known to be zero. No kernel tests for a NaN.
  target_compile_options(${target} PRIVATE -O3 -ffp-contract=fast -ffinite-math-only -fno-signed-zeros
                                           -fno-trapping-math -Wno-psabi ${ARGN})
  if(isa STREQUAL "native")
    target_sources(steadfast_library PRIVATE $<TARGET_OBJECTS:${target}>)
    return()
  endif()

  # Of the copies of an inline function the linker keeps any one, which might be this one, on a processor that cannot
  # run it. So all symbols are made local but the entry points, which have the instruction set in their names.
  # objcopy cannot do that to the unique symbols that GCC makes of inline variables.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  set(sealed ${CMAKE_CURRENT_BINARY_DIR}/kernels_${isa}.o)
  add_custom_command(OUTPUT ${sealed} DEPENDS ${target} $<TARGET_OBJECTS:${target}>
    COMMAND ${CMAKE_LINKER} -r --force-group-allocation -o ${sealed} $<TARGET_OBJECTS:${target}>
    COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=*3IsaE* ${sealed}
    COMMAND_EXPAND_LISTS VERBATIM)
  target_sources(steadfast_library PRIVATE ${sealed})
endfunction()

if(NOT STEADFAST_PORTABLE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native STEADFAST_HAS_MARCH_NATIVE)
  steadfast_kernels(native $<IF:$<BOOL:${STEADFAST_HAS_MARCH_NATIVE}>,-march=native,-mcpu=native>)
else()
  steadfast_kernels(native)
  execute_process(COMMAND ${CMAKE_LINKER} --help OUTPUT_VARIABLE linker_help ERROR_QUIET)
  string(REGEX MATCH "x86_64|AMD64" is_x86 "${CMAKE_SYSTEM_PROCESSOR}")
  if(is_x86 AND NOT (CMAKE_OBJCOPY AND linker_help MATCHES "--force-group-allocation"))
    message(WARNING "The kernels for AVX2 and AVX-512 are left out, so the program will be slower. They need objcopy "
                    "and a linker with --force-group-allocation, as GNU binutils has; CMAKE_LINKER is ${CMAKE_LINKER}.")
  elseif(is_x86)
    steadfast_kernels(avx2 -mavx2 -mfma)
    steadfast_kernels(avx512 -mavx2 -mfma -mavx512f -mavx512vl -mavx512dq -mavx512bw)
    target_compile_definitions(steadfast_library PRIVATE STEADFAST_X86_VARIANTS)
  endif()
endif()
