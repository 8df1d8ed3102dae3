add_library(vsa_pcl_synthetic STATIC EXCLUDE_FROM_ALL
  synthetic/buildings.cpp synthetic/lathe.cpp synthetic/objects.cpp synthetic/sensors.cpp synthetic/shapes.cpp)
target_link_libraries(vsa_pcl_synthetic PUBLIC vsa_pcl_engine)

if(NOT VSA_PCL_WITH_PCL)
  return()
endif()

find_package(Boost CONFIG REQUIRED COMPONENTS program_options)
add_library(vsa_pcl_cli STATIC
  cli/arguments.cpp
  cli/flann_search.cpp
  cli/heap.cpp
  cli/job.cpp
  cli/labelled_cloud.cpp
  cli/meshing.cpp
  cli/outputs.cpp
  cli/own_labels.cpp
  cli/progress_line.cpp
  cli/report.cpp
  cli/segment_options.cpp
  cli/source_options.cpp
  cli/tool.cpp
  cli/viewing.cpp
)
target_link_libraries(vsa_pcl_cli
  PUBLIC vsa_pcl_colours vsa_pcl_io pcl_kdtree pcl_search FLANN::FLANN Boost::program_options
         nlohmann_json::nlohmann_json)
target_compile_definitions(vsa_pcl_cli PRIVATE VSA_PCL_VERSION="${PROJECT_VERSION}")

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
foreach(tool segment mesh)
  add_executable(pcl_vsa_${tool} ${tool}.cpp)
  target_link_libraries(pcl_vsa_${tool} PRIVATE vsa_pcl_cli)
endforeach()

add_executable(vsa_example_scene example_scene.cpp)
target_link_libraries(vsa_example_scene PRIVATE vsa_pcl_synthetic)

add_subdirectory(compare)
