target_sources(vsa_pcl_engine PRIVATE
  depth_steps.cpp
  normals.cpp
  origin.cpp
  patches.cpp
  scale.cpp
  scan.cpp
  scan_lines.cpp
  thin_walls.cpp
)
