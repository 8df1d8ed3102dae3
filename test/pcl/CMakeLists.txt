vsa_pcl_add_test(test_pcl
  SOURCES test_box_tree.cpp test_proxy_mesher.cpp test_segmentation.cpp
  LIBRARIES vsa_pcl vsa_pcl_test_support pcl_segmentation)
vsa_pcl_add_test(test_own_point_type
  SOURCES test_own_point_type.cpp
  LIBRARIES vsa_pcl vsa_pcl_test_support)
