# A program of its own, since it alone is also built under ThreadSanitizer.
vsa_pcl_add_test(test_threads SOURCES test_determinism.cpp LIBRARIES vsa_pcl_test_support)
