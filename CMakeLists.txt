cmake_minimum_required(VERSION 3.18)
project(vsa_pcl VERSION 0.1.0 LANGUAGES C CXX) # PCL's package file needs C

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(BUILD_TESTING "Build the tests" ON)
option(VSA_PCL_BENCHMARK_CGAL "Let the benchmark time CGAL too, which puts it under the GPL" OFF)
option(VSA_PCL_VIEWER "Give pcl_vsa_compare its viewer, if VTK is there" ON)
option(VSA_PCL_WERROR "Treat compiler warnings as errors" OFF)
set(VSA_PCL_SANITIZERS "" CACHE STRING "What to give -fsanitize, such as address,undefined")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PCL 1.13 REQUIRED COMPONENTS common features kdtree search io segmentation)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow
                      $<$<BOOL:${VSA_PCL_WERROR}>:-Werror>)
endif()

if(VSA_PCL_SANITIZERS)
  add_compile_options(-fsanitize=${VSA_PCL_SANITIZERS} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${VSA_PCL_SANITIZERS})
endif()

add_subdirectory(vsa_pcl)
add_subdirectory(src)
add_subdirectory(tools)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(test)
endif()
