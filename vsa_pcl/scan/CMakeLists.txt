target_sources(vsa_pcl_engine PRIVATE
  depth_steps.cpp
  normals.cpp
  patches.cpp
  scale.cpp
  scan_lines.cpp
  sites.cpp
  thin_walls.cpp
)
