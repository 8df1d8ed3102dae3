# The tools need this alone of the classes' library.
add_library(vsa_pcl_colours OBJECT vsa_colours.cpp)
target_include_directories(vsa_pcl_colours PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(vsa_pcl_colours PUBLIC vsa_pcl_engine pcl_common)

add_library(vsa_pcl
  box_tree.cpp
  proxy_mesher.cpp
  variational_shape_segmentation.cpp
  vsa_base.cpp
  vsa_settings.cpp
  $<TARGET_OBJECTS:vsa_pcl_colours>
)
add_library(vsa_pcl::vsa_pcl ALIAS vsa_pcl)
target_include_directories(vsa_pcl PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(vsa_pcl PUBLIC vsa_pcl_engine pcl_common pcl_kdtree pcl_search FLANN::FLANN)
