vsa_pcl_add_test(test_meshing
  SOURCES helpers.cpp oracle.cpp test_agreement.cpp test_buildings.cpp test_check.cpp
          test_faces.cpp test_footprints.cpp
          test_paper_meshers.cpp test_regular.cpp test_sensor_surfaces.cpp
          test_simplification.cpp test_solid.cpp test_solid_on_points.cpp
          test_measures.cpp test_objects.cpp test_round_meshes.cpp test_surface.cpp
  LIBRARIES vsa_pcl_test_support)
