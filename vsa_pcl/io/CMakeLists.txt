add_library(vsa_pcl_io
  check_system.cpp
  classes.cpp
  gis/csv.cpp
  gis/plane_table.cpp
  gis/read_footprints.cpp
  gis/shape_figures.cpp
  gis/write_city.cpp
  las/las_file.cpp
  las/las_point.cpp
  las/las_projection.cpp
  las/read_las.cpp
  las/wkt.cpp
  las/write_las.cpp
  mesh/obj_statements.cpp
  mesh/read_obj.cpp
  mesh/read_off.cpp
  mesh/read_stl.cpp
  mesh/write_dxf.cpp
  mesh/write_glb.cpp
  mesh/write_stl.cpp
  missing_libraries.cpp
  pcd/lzf.cpp
  pcd/pcd_header.cpp
  pcd/read_pcd.cpp
  ply/ply_camera.cpp
  ply/ply_header.cpp
  ply/ply_range_grid.cpp
  ply/ply_record.cpp
  ply/read_ply.cpp
  read_cloud.cpp
  readers.cpp
  sensor/float_stride.cpp
  sensor/read_kitti.cpp
  sensor/read_ptx.cpp
  sensor/scanner_grid.cpp
  settle_system.cpp
  source.cpp
  stream/encoding.cpp
  stream/input.cpp
  stream/json.cpp
  stream/mesh_text.cpp
  stream/output_file.cpp
  stream/reserve.cpp
  stream/words.cpp
  table/edit_table.cpp
  table/epsg.cpp
  table/face_normals.cpp
  table/faces.cpp
  table/field_names.cpp
  table/geometry.cpp
  table/narrow_types.cpp
  table/output_fields.cpp
  table/sample_faces.cpp
  table/units.cpp
  table/vertex_fields.cpp
  text/guess_columns.cpp
  text/read_text.cpp
  text/text_dialect.cpp
  text/text_layout.cpp
  write_cloud.cpp
  write_mesh.cpp
  write_meshing.cpp
)
add_library(vsa_pcl::io ALIAS vsa_pcl_io)
target_link_libraries(vsa_pcl_io PUBLIC vsa_pcl_engine PRIVATE $<BUILD_INTERFACE:Boost::headers>)
target_compile_options(vsa_pcl_io PRIVATE ${PCL_COMPILE_OPTIONS})

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(LASzip QUIET)
if(LASzip_FOUND)
  target_sources(vsa_pcl_io PRIVATE las/laz.cpp las/laz_layout.cpp)
  # LASzip's header says `using namespace std`.
  set_source_files_properties(las/laz.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(vsa_pcl_io
    PRIVATE $<BUILD_INTERFACE:LASzip::LASzip> $<INSTALL_INTERFACE:${LASzip_LIBRARY}>)
  target_compile_definitions(vsa_pcl_io PUBLIC VSA_PCL_WITH_LASZIP)
  set_property(TARGET vsa_pcl_io APPEND PROPERTY VSA_PCL_FORMAT_LIBRARIES ${LASzip_LIBRARY})
else()
  message(STATUS "LASzip was not found, so LAZ files will be refused")
endif()

find_package(PNG QUIET)
if(PNG_FOUND)
  target_sources(vsa_pcl_io PRIVATE sensor/read_png.cpp)
  target_link_libraries(vsa_pcl_io
    PUBLIC $<BUILD_INTERFACE:PNG::PNG> PRIVATE "$<INSTALL_INTERFACE:${PNG_LIBRARIES}>")
  target_compile_definitions(vsa_pcl_io PUBLIC VSA_PCL_WITH_PNG)
  set_property(TARGET vsa_pcl_io APPEND PROPERTY VSA_PCL_FORMAT_LIBRARIES ${PNG_LIBRARIES})
else()
  message(STATUS "libpng was not found, so depth images will be refused")
endif()
