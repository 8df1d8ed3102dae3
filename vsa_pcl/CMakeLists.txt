add_library(vsa_pcl_engine STATIC thread_count.cpp)
target_include_directories(vsa_pcl_engine PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_features(vsa_pcl_engine PUBLIC cxx_std_17)
target_link_libraries(vsa_pcl_engine PUBLIC Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX)

add_subdirectory(cloud)
add_subdirectory(segmentation)
add_subdirectory(meshing)
