target_sources(vsa_pcl_engine PRIVATE
  extent.cpp
  sightings.cpp
  tracker.cpp
)
