find_package(nlohmann_json REQUIRED)

add_subdirectory(io)

vsa_pcl_add_test(test_tools
  SOURCES test_tools.cpp
  LIBRARIES vsa_pcl_io vsa_pcl_test_support nlohmann_json::nlohmann_json)
target_compile_definitions(test_tools PRIVATE
  VSA_PCL_TOOLS="$<TARGET_FILE_DIR:pcl_vsa_segment>")
add_dependencies(test_tools pcl_vsa_segment pcl_vsa_mesh vsa_example_scene)
