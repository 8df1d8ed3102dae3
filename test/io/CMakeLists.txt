vsa_pcl_add_test(test_io
  SOURCES helpers.cpp test_faces.cpp test_las.cpp test_laz.cpp test_read_meshes.cpp
          test_read_pcd_ply.cpp test_read_scans.cpp test_read_text.cpp test_sensor_guesses.cpp
          test_footprint_files.cpp test_surveys.cpp test_write.cpp
  LIBRARIES vsa_pcl_exercise)
