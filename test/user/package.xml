<?xml version="1.0"?>
<package format="3">
  <name>vsa_pcl_user</name>
  <version>1.0.0</version>
  <description>A test of depending on vsa_pcl.</description>
  <maintainer email="maintainers@vsa-pcl.example">The vsa_pcl maintainers</maintainer>
  <license>BSD-3-Clause</license>
  <buildtool_depend>cmake</buildtool_depend>
  <depend>vsa_pcl</depend>
  <export>
    <build_type>cmake</build_type>
  </export>
</package>
