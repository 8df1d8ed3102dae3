target_sources(vsa_pcl_engine PRIVATE
  helpers.cpp
  instruction_set.cpp
  lists.cpp
  parallel.cpp
  signed_graph.cpp
)
