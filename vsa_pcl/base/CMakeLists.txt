target_sources(vsa_pcl_engine PRIVATE
  buffers.cpp
  flow.cpp
  helpers.cpp
  instruction_set.cpp
  lists.cpp
  parallel.cpp
  radix_sort.cpp
  signed_graph.cpp
)
