add_library(vsa_pcl_engine vsa.cpp)
add_library(vsa_pcl::engine ALIAS vsa_pcl_engine)
target_include_directories(vsa_pcl_engine PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(vsa_pcl_engine PUBLIC cxx_std_17)
target_link_libraries(vsa_pcl_engine
  PUBLIC Eigen3::Eigen PRIVATE Threads::Threads $<BUILD_INTERFACE:Boost::headers>)

# Eigen must align and allocate here as it does in PCL.
target_compile_options(vsa_pcl_engine PRIVATE ${PCL_COMPILE_OPTIONS})

# A fused multiply-add rounds differently, and labels must not depend on the processor.
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(vsa_pcl_engine PRIVATE -ffp-contract=off -fno-math-errno
                                                -fno-trapping-math)
  # It vectorises the loops that are marked `omp simd`, and needs no OpenMP library.
  target_compile_options(vsa_pcl_engine PRIVATE -fopenmp-simd)
endif()

if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # It warns of each `omp simd` loop that it leaves as it is.
  target_compile_options(vsa_pcl_engine PRIVATE -Wno-pass-failed)
endif()

foreach(folder base geometry search scan partition segmentation tracking meshing)
  add_subdirectory(${folder})
endforeach()

set_target_properties(vsa_pcl_engine PROPERTIES UNITY_BUILD_MODE GROUP)
get_target_property(sources vsa_pcl_engine SOURCES)
foreach(source ${sources})
  get_filename_component(path "${source}" ABSOLUTE)
  get_filename_component(folder "${path}" DIRECTORY)
  file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${folder}")
  string(MAKE_C_IDENTIFIER "${folder}" group)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
endforeach()

# A library of its own, since only it needs libpng and LASzip.
add_subdirectory(io)
