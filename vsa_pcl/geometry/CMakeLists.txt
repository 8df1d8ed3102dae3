target_sources(vsa_pcl_engine PRIVATE
  delaunay.cpp
  hull.cpp
  mesh.cpp
  moments.cpp
  primitive.cpp
  rectangle.cpp
  triangle_distance.cpp
  triangle_pair.cpp
  triangle_tree.cpp
  triangulation.cpp
)
