add_library(vsa_pcl_exercise STATIC exercise.cpp)
target_link_libraries(vsa_pcl_exercise PUBLIC vsa_pcl_io)

# Without libFuzzer the targets can't be linked, but are still compiled.
foreach(format csv las obj off pcd ply stl)
  if(VSA_PCL_SANITIZERS MATCHES "fuzzer")
    add_executable(fuzz_${format} target.cpp)
    target_link_options(fuzz_${format} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${format} OBJECT target.cpp)
  endif()
  target_compile_definitions(fuzz_${format} PRIVATE VSA_PCL_FUZZ_FORMAT="${format}")
  target_link_libraries(fuzz_${format} PRIVATE vsa_pcl_exercise)
endforeach()
