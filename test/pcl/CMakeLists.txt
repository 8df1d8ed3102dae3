vsa_pcl_add_test(test_pcl
  SOURCES test_box_tree.cpp test_files.cpp test_proxy_mesher.cpp test_segmentation.cpp
  LIBRARIES vsa_pcl vsa_pcl_test_support pcl_segmentation)
vsa_pcl_add_test(test_interface SOURCES test_interface.cpp LIBRARIES vsa_pcl)

add_executable(own_point_type ../user/own_point_type.cpp)
target_link_libraries(own_point_type PRIVATE vsa_pcl)
add_test(NAME OwnPointType.IsSegmentedAndMeshed COMMAND own_point_type)

# tools/scripts/test_install.sh and test_portability.sh run these.
# Here they get our warnings and the linter.
add_library(user_programs OBJECT ${PROJECT_SOURCE_DIR}/docs/tutorial/planar_mesh.cpp
  ${PROJECT_SOURCE_DIR}/docs/tutorial/city_model.cpp ../user/engine_only.cpp)
set_target_properties(user_programs PROPERTIES UNITY_BUILD OFF)
target_link_libraries(user_programs PRIVATE vsa_pcl pcl_io)

# test/python/package/test_front_ends.py runs it beside the tools.
add_executable(vsa_front_end front_end.cpp)
set_target_properties(vsa_front_end PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(vsa_front_end PRIVATE vsa_pcl)
