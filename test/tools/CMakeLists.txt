vsa_pcl_add_test(test_tools
  SOURCES test_building_tool.cpp test_compare.cpp test_mesh_tool.cpp test_options.cpp test_own_labels.cpp
          test_pcl_files.cpp test_stored.cpp test_survey_files.cpp
          test_tools.cpp test_viewing.cpp
  LIBRARIES vsa_pcl vsa_pcl_comparison vsa_pcl_io vsa_pcl_test_support pcl_io)
target_compile_definitions(test_tools PRIVATE
  VSA_PCL_STORED="${PROJECT_SOURCE_DIR}/test/stored"
  VSA_PCL_TOOLS="$<TARGET_FILE_DIR:pcl_vsa_segment>"
  $<$<IN_LIST:picture.cpp,$<TARGET_PROPERTY:pcl_vsa_compare,SOURCES>>:VSA_PCL_HAS_VIEWER>)
add_dependencies(test_tools pcl_vsa_compare pcl_vsa_mesh pcl_vsa_segment vsa_example_scene)

# Where laspy is, it judges our LAZ files, and we read its own.
get_target_property(io_definitions vsa_pcl_io COMPILE_DEFINITIONS)
if("VSA_PCL_WITH_LASZIP" IN_LIST io_definitions)
  find_program(LASPY_PYTHON python3)
  execute_process(COMMAND ${LASPY_PYTHON} -c "import laspy, lazrs" RESULT_VARIABLE no_laspy ERROR_QUIET)
  if(NOT no_laspy)
    add_test(NAME Laz.AgreesWithLaspy COMMAND ${LASPY_PYTHON}
      ${CMAKE_CURRENT_SOURCE_DIR}/laz_with_laspy.py $<TARGET_FILE:pcl_vsa_segment>)
  endif()
endif()

# It alone needs the slow clang-tidy; see tools/scripts/tidy.sh.
set_source_files_properties(test_pcl_files.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
