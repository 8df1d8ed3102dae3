target_sources(vsa_pcl_engine PRIVATE
  borders.cpp
  dissolve.cpp
  eta.cpp
  findings.cpp
  flood.cpp
  merge.cpp
  paper_iteration.cpp
  paper_method.cpp
  partition.cpp
  pieces.cpp
  plane_energy.cpp
  segmentation.cpp
  settings.cpp
  split.cpp
  switch.cpp
)
