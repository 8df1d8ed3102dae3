target_sources(vsa_pcl_engine PRIVATE
  camera.cpp
  cells.cpp
  classes.cpp
  image.cpp
  image_space.cpp
  lattice.cpp
  local_cloud.cpp
  noise.cpp
  normals.cpp
  origin.cpp
  patches.cpp
  recognition.cpp
  rings.cpp
  scale.cpp
  scan.cpp
  scan_lines.cpp
)
