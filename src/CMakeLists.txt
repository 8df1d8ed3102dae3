# The tools need this alone of the classes' library.
add_library(vsa_pcl_colours OBJECT vsa_colours.cpp)
target_include_directories(vsa_pcl_colours PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(vsa_pcl_colours PUBLIC vsa_pcl_engine pcl_common)

add_library(vsa_pcl
  box_tree.cpp
  proxy_mesher.cpp
  proxy_tracker.cpp
  variational_shape_segmentation.cpp
  vsa_base.cpp
  vsa_cloud_info.cpp
  vsa_load_cloud.cpp
  vsa_load_footprints.cpp
  vsa_save_mesh.cpp
  vsa_settings.cpp
  $<TARGET_OBJECTS:vsa_pcl_colours>
)
add_library(vsa_pcl::vsa_pcl ALIAS vsa_pcl)
target_include_directories(vsa_pcl PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(vsa_pcl
  PUBLIC vsa_pcl_io vsa_pcl_engine pcl_common pcl_kdtree pcl_search FLANN::FLANN)
# A program that calls neither of these does not link the readers and their libraries.
set_source_files_properties(vsa_load_cloud.cpp vsa_load_footprints.cpp vsa_save_mesh.cpp
  PROPERTIES UNITY_GROUP files)
set_source_files_properties(box_tree.cpp proxy_mesher.cpp proxy_tracker.cpp
  variational_shape_segmentation.cpp vsa_base.cpp vsa_cloud_info.cpp vsa_settings.cpp
  PROPERTIES UNITY_GROUP classes)
set_target_properties(vsa_pcl PROPERTIES UNITY_BUILD_MODE GROUP)
