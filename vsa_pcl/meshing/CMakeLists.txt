target_sources(vsa_pcl_engine PRIVATE
  corners.cpp
  intersection.cpp
  junctions.cpp
  mesh.cpp
  meshing.cpp
  optimization.cpp
  proxies.cpp
  star_faces.cpp
  triangulation.cpp
)
