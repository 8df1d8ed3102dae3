target_sources(vsa_pcl_engine PRIVATE
  batch_search.cpp
  box_tree.cpp
  graph.cpp
  morton_order.cpp
  nearest_points.cpp
  search.cpp
)
