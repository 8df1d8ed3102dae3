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

if(ENGINE_ONLY)
  add_executable(engine_only engine_only.cpp)
  target_link_libraries(engine_only PRIVATE ${vsa_pcl_LIBRARIES})
  return()
endif()

# The tutorial finds PCL first. This is the other order.
if(NOT FETCH_URL)
  find_package(PCL REQUIRED COMPONENTS common filters)
  if(NOT "pcl_common" IN_LIST PCL_LIBRARIES OR NOT "pcl_filters" IN_LIST PCL_LIBRARIES)
    message(FATAL_ERROR "PCL_LIBRARIES lacks a module: ${PCL_LIBRARIES}")
  endif()
  # ament_target_dependencies reads these.
  if(NOT vsa_pcl_TARGETS STREQUAL "vsa_pcl::vsa_pcl" OR
     NOT vsa_pcl_LIBRARIES STREQUAL "vsa_pcl::vsa_pcl" OR
     NOT EXISTS "${vsa_pcl_INCLUDE_DIRS}/pcl/surface/proxy_mesher.h")
    message(FATAL_ERROR "vsa_pcl has not set its variables")
  endif()
endif()

add_executable(own_point_type own_point_type.cpp)
target_link_libraries(own_point_type PRIVATE vsa_pcl::vsa_pcl)
install(TARGETS own_point_type)
