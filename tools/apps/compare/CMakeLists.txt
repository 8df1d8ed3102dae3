add_library(vsa_pcl_comparison STATIC
  comparison.cpp
  experiment_tables.cpp
  experiments.cpp
  organized.cpp
  region_growing.cpp
  score.cpp
  subject.cpp
  tables.cpp
  view.cpp
)
target_link_libraries(vsa_pcl_comparison
  PUBLIC vsa_pcl_engine nlohmann_json::nlohmann_json
  PRIVATE vsa_pcl vsa_pcl_io pcl_features pcl_segmentation)

add_executable(pcl_vsa_compare ../compare.cpp compare_file.cpp options.cpp)
target_link_libraries(pcl_vsa_compare PRIVATE vsa_pcl_cli vsa_pcl_comparison)

set(vtk_modules ChartsCore IOImage InteractionStyle RenderingContextOpenGL2 RenderingFreeType
                RenderingOpenGL2 RenderingUI ViewsContext2D)
if(VSA_PCL_VIEWER)
  find_package(VTK 9 QUIET COMPONENTS ${vtk_modules})
endif()
if(VSA_PCL_VIEWER AND VTK_FOUND)
  list(TRANSFORM vtk_modules PREPEND VTK::)
  target_sources(pcl_vsa_compare PRIVATE picture.cpp)
  target_link_libraries(pcl_vsa_compare PRIVATE ${vtk_modules})
  vtk_module_autoinit(TARGETS pcl_vsa_compare MODULES ${vtk_modules})
  find_package(X11)
  if(X11_FOUND AND NOT APPLE)
    target_link_libraries(pcl_vsa_compare PRIVATE X11::X11)
    target_compile_definitions(pcl_vsa_compare PRIVATE VSA_PCL_X11)
  endif()
else()
  message(STATUS "pcl_vsa_compare is built without -view and -screenshot")
  target_sources(pcl_vsa_compare PRIVATE no_picture.cpp)
endif()
