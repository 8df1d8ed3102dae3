set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(vsa_benchmark_load load.cpp)
target_link_libraries(vsa_benchmark_load PRIVATE vsa_pcl_io)

add_executable(vsa_benchmark
  clouds.cpp growth.cpp main.cpp meshing.cpp ours.cpp pcl_peers.cpp reading.cpp scratch.cpp
  sensors.cpp)
target_link_libraries(vsa_benchmark
  PRIVATE vsa_pcl vsa_pcl_cli vsa_pcl_comparison vsa_pcl_synthetic pcl_features pcl_io
          pcl_segmentation)
target_compile_definitions(vsa_benchmark PRIVATE
  VSA_PCL_TOOLS="$<TARGET_FILE_DIR:pcl_vsa_segment>")
add_dependencies(vsa_benchmark pcl_vsa_segment vsa_benchmark_load)

if(VSA_PCL_BENCHMARK_CGAL)
  find_package(CGAL REQUIRED)
  add_library(vsa_benchmark_cgal STATIC cgal_peers.cpp)
  target_link_libraries(vsa_benchmark_cgal PRIVATE vsa_pcl CGAL::CGAL)
  target_compile_definitions(vsa_benchmark_cgal PRIVATE CGAL_EIGEN3_ENABLED
                                                PUBLIC VSA_PCL_BENCHMARK_CGAL)
  target_link_libraries(vsa_benchmark PRIVATE vsa_benchmark_cgal)
endif()

# It alone needs the slow clang-tidy; see tools/scripts/tidy.sh.
set_source_files_properties(reading.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
