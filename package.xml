<?xml version="1.0"?>
<package format="3">
  <name>vsa_pcl</name>
  <version>1.2.0</version>
  <description>
    Planar regions and light polygon meshes from point clouds, by variational shape
    approximation, as a module for the Point Cloud Library.
  </description>
  <maintainer email="maintainers@vsa-pcl.example">The vsa_pcl maintainers</maintainer>
  <license>BSD-3-Clause</license>

  <buildtool_depend>cmake</buildtool_depend>

  <depend>boost</depend>
  <depend>eigen</depend>
  <depend>libflann-dev</depend>
  <depend>libpcl-all-dev</depend>
  <depend>libpng-dev</depend>
  <build_depend>nlohmann-json-dev</build_depend>

  <test_depend>libgmock-dev</test_depend>
  <test_depend>libgtest-dev</test_depend>

  <export>
    <build_type>cmake</build_type>
  </export>
</package>
