target_sources(vsa_pcl_engine PRIVATE
  buffers.cpp
  instruction_set.cpp
  lists.cpp
  minimum_cut.cpp
  parallel.cpp
  radix_sort.cpp
  signed_graph.cpp
  supervision.cpp
  thread_pool.cpp
)
