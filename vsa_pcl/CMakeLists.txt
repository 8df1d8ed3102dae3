add_library(vsa_pcl_engine vsa.cpp)
target_include_directories(vsa_pcl_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(vsa_pcl_engine PUBLIC cxx_std_17)
target_link_libraries(vsa_pcl_engine
  PUBLIC Eigen3::Eigen PRIVATE OpenMP::OpenMP_CXX $<BUILD_INTERFACE:Boost::headers>)

# Eigen must align and allocate here as it does in PCL.
target_compile_options(vsa_pcl_engine PRIVATE ${PCL_COMPILE_OPTIONS})

# A fused multiply-add rounds differently, and labels must not depend on the processor.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(vsa_pcl_engine PRIVATE -ffp-contract=off -fno-math-errno
                                                -fno-trapping-math)
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # It warns of each `omp simd` loop that it leaves as it is.
  target_compile_options(vsa_pcl_engine PRIVATE -Wno-pass-failed)
  # This saves a third of the time. GCC's would keep ccache and clang-tidy from working.
  target_precompile_headers(vsa_pcl_engine PRIVATE <Eigen/Geometry> <map> <random> <set>)
endif()

foreach(folder base geometry search scan partition segmentation meshing)
  add_subdirectory(${folder})
endforeach()
