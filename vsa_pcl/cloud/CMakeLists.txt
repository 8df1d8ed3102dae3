target_sources(vsa_pcl_engine PRIVATE
  graph.cpp
  moments.cpp
  normals.cpp
  sites.cpp
)
