# Defines LASzip::LASzip, for version 3.4 or later. LASzip_ROOT may name its prefix.

find_path(LASzip_INCLUDE_DIR laszip_api.h PATH_SUFFIXES laszip)
find_library(LASzip_LIBRARY NAMES laszip laszip3)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(LASzip REQUIRED_VARS LASzip_LIBRARY LASzip_INCLUDE_DIR)
if(LASzip_FOUND AND NOT TARGET LASzip::LASzip)
  add_library(LASzip::LASzip UNKNOWN IMPORTED)
  set_target_properties(LASzip::LASzip PROPERTIES
    IMPORTED_LOCATION "${LASzip_LIBRARY}" INTERFACE_INCLUDE_DIRECTORIES "${LASzip_INCLUDE_DIR}")
endif()
