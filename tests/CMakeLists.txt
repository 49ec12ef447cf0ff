find_package(GTest REQUIRED)

add_library(test_main OBJECT main.cpp)
steadfast_compile_options(test_main)
target_include_directories(test_main PUBLIC .)
target_compile_definitions(test_main PUBLIC STEADFAST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_main PUBLIC steadfast::steadfast GTest::gmock)

# One program for each folder that mirrors a folder of lib/.
foreach(folder core config mesh physics discrete linear accelerate solve output study)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    steadfast_compile_options(test_${folder})
    target_compile_options(test_${folder} PRIVATE -O1)
    target_link_libraries(test_${folder} PRIVATE test_main)
    add_test(NAME ${folder} COMMAND test_${folder})
  endif()
endforeach()
