# Finds PCL, and the Eigen that it was built with: two Eigens in one program may align and free
# the same cloud differently.

if(VSA_PCL_WITH_PCL)
  # A PCL that only PCL_DIR or PCL_ROOT names has its dependencies beside it too.
  foreach(folder "${PCL_ROOT}" "$ENV{PCL_ROOT}" "${PCL_DIR}")
    string(REGEX REPLACE "/(share|lib[^/]*)(/[^/]+)?(/[^/]+)?/pcl[^/]*/?$" "" prefix "${folder}")
    if(prefix AND NOT prefix STREQUAL "/usr")
      list(PREPEND CMAKE_PREFIX_PATH "${prefix}")
    endif()
  endforeach()
  find_package(PCL 1.12 REQUIRED COMPONENTS ${pcl_modules})
  if(EIGEN_INCLUDE_DIRS AND NOT TARGET Eigen3::Eigen) # Before 1.14, PCL tells only this
    list(GET EIGEN_INCLUDE_DIRS 0 folder)
    find_package(Eigen3 QUIET NO_MODULE NO_DEFAULT_PATH PATHS "${folder}/../..")
  endif()
endif()

# With a version, Eigen 5 would count as unfit, and CMake would go on to another.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.3)
  message(FATAL_ERROR "Eigen 3.3 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
