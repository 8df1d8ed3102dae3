vsa_pcl_add_test(test_io
  SOURCES helpers.cpp test_las.cpp test_read_meshes.cpp test_read_pcd_ply.cpp test_read_text.cpp
          test_write.cpp
  LIBRARIES vsa_pcl_exercise)
