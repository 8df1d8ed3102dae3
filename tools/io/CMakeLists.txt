add_library(vsa_pcl_io STATIC
  classes.cpp
  csv.cpp
  edit_table.cpp
  encoding.cpp
  face_normals.cpp
  faces.cpp
  field_names.cpp
  geometry.cpp
  guess_columns.cpp
  input.cpp
  las_file.cpp
  las_point.cpp
  las_projection.cpp
  lzf.cpp
  mesh_text.cpp
  missing_libraries.cpp
  narrow_types.cpp
  obj_statements.cpp
  output_fields.cpp
  output_file.cpp
  pcd_header.cpp
  plane_table.cpp
  ply_camera.cpp
  ply_header.cpp
  ply_range_grid.cpp
  ply_record.cpp
  read_cloud.cpp
  read_kitti.cpp
  read_las.cpp
  read_obj.cpp
  read_off.cpp
  read_pcd.cpp
  read_ply.cpp
  read_ptx.cpp
  read_stl.cpp
  read_text.cpp
  readers.cpp
  reserve.cpp
  sample_faces.cpp
  source.cpp
  text_dialect.cpp
  text_layout.cpp
  units.cpp
  vertex_fields.cpp
  wkt.cpp
  words.cpp
  write_city.cpp
  write_cloud.cpp
  write_las.cpp
  write_mesh.cpp)
target_link_libraries(vsa_pcl_io PUBLIC vsa_pcl_engine)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(LASzip QUIET)
if(LASzip_FOUND)
  target_sources(vsa_pcl_io PRIVATE laz.cpp laz_layout.cpp)
  # LASzip's header says `using namespace std`.
  set_source_files_properties(laz.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_link_libraries(vsa_pcl_io PRIVATE LASzip::LASzip)
  target_compile_definitions(vsa_pcl_io PUBLIC VSA_PCL_WITH_LASZIP)
else()
  message(STATUS "LASzip was not found, so LAZ files will be refused")
endif()

find_package(PNG QUIET)
if(PNG_FOUND)
  target_sources(vsa_pcl_io PRIVATE read_png.cpp)
  target_link_libraries(vsa_pcl_io PUBLIC PNG::PNG)
  target_compile_definitions(vsa_pcl_io PUBLIC VSA_PCL_WITH_PNG)
else()
  message(STATUS "libpng was not found, so depth images will be refused")
endif()
