target_sources(vsa_pcl_engine PRIVATE
  bend_split.cpp
  borders.cpp
  components.cpp
  dissolve.cpp
  flood.cpp
  grow.cpp
  merge.cpp
  partition.cpp
  plane_energy.cpp
  split.cpp
  switch.cpp
)
