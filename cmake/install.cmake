# The library with its CMake and pkg-config files, the tools and the manual.

include(CMakePackageConfigHelpers)

# In a folder of their own, so that they never mix with PCL's.
set(include_dir ${CMAKE_INSTALL_INCLUDEDIR}/vsa_pcl)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/vsa_pcl)

# The templates call the engine, so each release has its own binary interface.
set(libraries vsa_pcl_io vsa_pcl_engine)
if(VSA_PCL_WITH_PCL)
  list(PREPEND libraries vsa_pcl)
  install(DIRECTORY include/pcl DESTINATION ${include_dir})
endif()
set_target_properties(${libraries} PROPERTIES VERSION ${PROJECT_VERSION})
set_target_properties(vsa_pcl_engine PROPERTIES EXPORT_NAME engine)
set_target_properties(vsa_pcl_io PROPERTIES EXPORT_NAME io)
install(TARGETS ${libraries} EXPORT vsa_pcl INCLUDES DESTINATION ${include_dir})
install(DIRECTORY vsa_pcl DESTINATION ${include_dir} FILES_MATCHING PATTERN *.h)

install(EXPORT vsa_pcl NAMESPACE vsa_pcl:: FILE vsa_pclTargets.cmake DESTINATION ${config_dir})
file(RELATIVE_PATH config_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/vsa_pcl
     ${CMAKE_INSTALL_FULL_INCLUDEDIR}/vsa_pcl)
configure_file(cmake/vsa_pclConfig.cmake.in vsa_pclConfig.cmake @ONLY)
write_basic_package_version_file(vsa_pclConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/vsa_pclConfig.cmake
              ${PROJECT_BINARY_DIR}/vsa_pclConfigVersion.cmake
        DESTINATION ${config_dir})

# Its paths are relative, so that `cmake --install --prefix` can choose any place.
set(pc_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_to_include ${pc_dir} ${CMAKE_INSTALL_FULL_INCLUDEDIR}/vsa_pcl)
list(TRANSFORM libraries PREPEND -l OUTPUT_VARIABLE pc_libraries)
get_property(format_libraries TARGET vsa_pcl_io PROPERTY VSA_PCL_FORMAT_LIBRARIES)
list(APPEND pc_libraries ${format_libraries} -pthread)
if(VSA_PCL_WITH_PCL)
  set(series ${PCL_VERSION_MAJOR}.${PCL_VERSION_MINOR})
  if(PCL_VERSION VERSION_LESS 1.13)
    set(suffix -${series})
  endif()
  set(pc_pcl "pcl_search${suffix} >= ${series}, pcl_kdtree${suffix}, pcl_common${suffix}, ")
  # FLANN's templates call LZ4, but not every flann.pc says so.
  find_library(VSA_PCL_LZ4 lz4)
  if(VSA_PCL_LZ4)
    list(APPEND pc_libraries -llz4)
  endif()
endif()
list(JOIN pc_libraries " " pc_libraries)
list(JOIN PCL_COMPILE_OPTIONS " " pcl_flags)
configure_file(cmake/vsa_pcl.pc.in vsa_pcl.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/vsa_pcl.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(VSA_PCL_BUILD_TOOLS)
  install(TARGETS pcl_vsa_segment pcl_vsa_mesh pcl_vsa_compare)
endif()

set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/vsa_pcl)
install(FILES README.md LICENSE DESTINATION ${doc_dir})
install(DIRECTORY docs DESTINATION ${doc_dir} PATTERN api EXCLUDE)
install(FILES package.xml DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/vsa_pcl)
