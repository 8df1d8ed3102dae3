vsa_pcl_add_test(test_segmentation
  SOURCES test_any_cloud.cpp test_frames.cpp test_orientation.cpp test_operations.cpp
          test_overrides.cpp test_paper_method.cpp test_plane_method.cpp test_primitives.cpp
          test_sensors.cpp test_tracking.cpp
  LIBRARIES vsa_pcl_test_support)
