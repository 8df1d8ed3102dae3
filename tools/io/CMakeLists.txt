find_package(liblzf REQUIRED)

add_library(vsa_pcl_io STATIC
  csv.cpp
  edit_table.cpp
  encoding.cpp
  face_normals.cpp
  field_names.cpp
  geometry.cpp
  guess_columns.cpp
  input.cpp
  las_file.cpp
  las_point.cpp
  mesh_text.cpp
  narrow_types.cpp
  obj_statements.cpp
  output_fields.cpp
  output_file.cpp
  pcd_header.cpp
  ply_camera.cpp
  ply_header.cpp
  ply_record.cpp
  read_cloud.cpp
  read_las.cpp
  read_obj.cpp
  read_off.cpp
  read_pcd.cpp
  read_ply.cpp
  read_stl.cpp
  read_text.cpp
  readers.cpp
  reserve.cpp
  text_dialect.cpp
  text_layout.cpp
  vertex_fields.cpp
  words.cpp
  write_cloud.cpp
  write_las.cpp
  write_mesh.cpp)
target_include_directories(vsa_pcl_io PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(vsa_pcl_io PUBLIC Eigen3::Eigen PRIVATE liblzf::liblzf vsa_pcl_engine)
