add_executable(vsa_benchmark clouds.cpp main.cpp ours.cpp pcl_peers.cpp tool_memory.cpp)
target_link_libraries(vsa_benchmark
  PRIVATE vsa_pcl_cli vsa_pcl_comparison vsa_pcl_synthetic pcl_features pcl_segmentation)
target_compile_definitions(vsa_benchmark PRIVATE
  VSA_PCL_SEGMENT="$<TARGET_FILE:pcl_vsa_segment>")
add_dependencies(vsa_benchmark pcl_vsa_segment)

if(VSA_PCL_BENCHMARK_CGAL)
  find_package(CGAL REQUIRED)
  add_library(vsa_benchmark_cgal STATIC cgal_peers.cpp)
  target_link_libraries(vsa_benchmark_cgal PRIVATE vsa_pcl CGAL::CGAL)
  target_compile_definitions(vsa_benchmark_cgal PRIVATE CGAL_EIGEN3_ENABLED
                                                PUBLIC VSA_PCL_BENCHMARK_CGAL)
  target_link_libraries(vsa_benchmark PRIVATE vsa_benchmark_cgal)
endif()
