vsa_pcl_add_test(test_core
  SOURCES test_base.cpp test_buffers.cpp test_cancelling.cpp test_entry.cpp test_hierarchy.cpp test_scan.cpp test_search.cpp
  LIBRARIES vsa_pcl_test_support)
