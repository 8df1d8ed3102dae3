find_package(GTest REQUIRED)
include(GoogleTest)

# The tests take longer to optimise fully than to run.
add_compile_options($<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>)

# vsa_pcl_add_test(NAME SOURCES ... LIBRARIES ...) builds one test program.
function(vsa_pcl_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gtest_main GTest::gmock)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 120)
endfunction()

add_library(vsa_pcl_test_support STATIC checks.cpp)
target_link_libraries(vsa_pcl_test_support PUBLIC vsa_pcl_synthetic GTest::gtest)

add_test(NAME Layers.IncludeOnlyFromThoseBelow
  COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/layers.cmake)

add_subdirectory(core)
add_subdirectory(segmentation)
add_subdirectory(meshing)
add_subdirectory(threads)
add_subdirectory(fuzz)
add_subdirectory(io)
if(VSA_PCL_WITH_PCL)
  add_subdirectory(pcl)
  add_subdirectory(tools)
endif()
