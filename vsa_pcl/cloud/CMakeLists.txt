target_sources(vsa_pcl_engine PRIVATE moments.cpp)
