target_sources(vsa_pcl_engine PRIVATE
  batch_search.cpp
  box_tree.cpp
  connectivity.cpp
  depth_steps.cpp
  gaps.cpp
  graph.cpp
  lists.cpp
  moments.cpp
  morton_order.cpp
  normals.cpp
  patches.cpp
  scale.cpp
  scan_lines.cpp
  sites.cpp
  thin_walls.cpp
  tree_search.cpp
)
