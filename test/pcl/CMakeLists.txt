vsa_pcl_add_test(test_pcl
  SOURCES test_box_tree.cpp test_proxy_mesher.cpp test_segmentation.cpp
  LIBRARIES vsa_pcl vsa_pcl_test_support pcl_segmentation)
vsa_pcl_add_test(test_interface SOURCES test_interface.cpp LIBRARIES vsa_pcl)

add_executable(own_point_type ../user/own_point_type.cpp)
target_link_libraries(own_point_type PRIVATE vsa_pcl)
add_test(NAME OwnPointType.IsSegmentedAndMeshed COMMAND own_point_type)

# tools/scripts/test_install.sh runs it. Here it gets our warnings and the linter.
add_library(tutorial OBJECT ${PROJECT_SOURCE_DIR}/docs/tutorial/planar_mesh.cpp)
target_link_libraries(tutorial PRIVATE vsa_pcl pcl_io)
