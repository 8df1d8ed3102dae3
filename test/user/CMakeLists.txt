# A user's project, which tools/scripts/test_install.sh builds outside the checkout.
cmake_minimum_required(VERSION 3.18)
project(user LANGUAGES CXX)

function(describe_flags result)
  get_directory_property(options COMPILE_OPTIONS)
  get_directory_property(definitions COMPILE_DEFINITIONS)
  get_directory_property(includes INCLUDE_DIRECTORIES)
  set(${result} "${CMAKE_BUILD_TYPE}|${CMAKE_CXX_FLAGS}|${CMAKE_CXX_STANDARD}|${options}|\
${definitions}|${includes}|${BUILD_SHARED_LIBS}|${CMAKE_EXPORT_COMPILE_COMMANDS}" PARENT_SCOPE)
endfunction()

set(BUILD_TESTING ON) # For this project's own tests
describe_flags(before)
if(FETCH_URL)
  include(FetchContent)
  FetchContent_Declare(vsa_pcl GIT_REPOSITORY ${FETCH_URL} GIT_TAG ${FETCH_TAG})
  FetchContent_MakeAvailable(vsa_pcl)
else()
  find_package(vsa_pcl 1.0 REQUIRED)
endif()
describe_flags(after)
if(NOT before STREQUAL after)
  message(FATAL_ERROR "vsa_pcl changed the flags from ${before} to ${after}")
endif()
if(TARGET pcl_vsa_segment OR TARGET test_pcl)
  message(FATAL_ERROR "vsa_pcl added its tools or tests")
endif()

add_executable(own_point_type own_point_type.cpp)
target_link_libraries(own_point_type PRIVATE vsa_pcl::vsa_pcl)
install(TARGETS own_point_type)
