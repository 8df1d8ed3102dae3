# `cpack` in the build folder makes a Debian package of all that is installed.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME vsa-pcl)
set(CPACK_PACKAGE_CONTACT "The vsa_pcl maintainers <maintainers@vsa-pcl.example>")
set(CPACK_PACKAGE_DESCRIPTION
  "The C++ library with its headers, and the tools that segment, mesh and compare.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON) # What the tools load

# The library fits only the series of PCL that it was built with.
math(EXPR next_minor "${PCL_VERSION_MINOR} + 1")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libpcl-dev (>= ${PCL_VERSION_MAJOR}.${PCL_VERSION_MINOR}), \
libpcl-dev (<< ${PCL_VERSION_MAJOR}.${next_minor}), libeigen3-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "pcl-tools, xvfb")

include(CPack)
