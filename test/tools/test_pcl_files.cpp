// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/fixture.h>

#include <pcl/io/auto_io.h>
#include <pcl/io/pcd_io.h>
#include <pcl/io/ply_io.h>
#include <pcl/io/vtk_lib_io.h>
#include <pcl/point_types.h>

// PCL's readers and writers, as a second opinion on ours.

namespace vsa_pcl::test {
namespace {

class PclFiles : public Tools {
protected:
  PclFiles()
  {
    for (std::size_t i = 0; i < cube.faces.size(); ++i) {
      pcl::PointXYZRGBNormal& point = cloud.points.emplace_back();
      point.getVector3fMap() = cube.cloud.points[i];
      point.getNormalVector3fMap() = cube.cloud.normals[i];
      point.rgba = 0xFF000000 + 4001 * i;
      point.curvature = i;
    }
    cloud.width = 60;
    cloud.height = 50;
    cloud.sensor_origin_ = {1, 2, 3, 0};
  }

  pcl::PointCloud<pcl::PointXYZRGBNormal> cloud;
};

TEST_F(PclFiles, CloudsGoThereAndBack)
{
  pcl::PCDWriter().writeASCII(path("ascii.pcd"), cloud, 9);
  pcl::io::savePCDFileBinary(path("binary.pcd"), cloud);
  pcl::io::savePCDFileBinaryCompressed(path("compressed.pcd"), cloud);
  pcl::io::savePLYFileBinary(path("binary.ply"), cloud);
  for (const std::string input :
       {"ascii.pcd", "binary.pcd", "compressed.pcd", "binary.ply"})
    for (const std::string output : {"l.pcd", "l.ply"}) {
      const std::string command =
          ("pcl_vsa_segment " + input).append(" ").append(output);
      SCOPED_TRACE(command);
      ASSERT_EQ(run(command), 0) << err;
      pcl::PCLPointCloud2 blob;
      ASSERT_EQ(pcl::io::load(path(output), blob), 0);
      pcl::PointCloud<pcl::PointXYZRGBNormal> back;
      pcl::PointCloud<pcl::Label> labels;
      pcl::fromPCLPointCloud2(blob, back);
      pcl::fromPCLPointCloud2(blob, labels);
      ASSERT_EQ(back.size(), cloud.size());
      EXPECT_EQ(back.height, cloud.height);
      const Labels ours = labelsIn(output);
      EXPECT_TRUE(findsTheFaces(cube, ours));
      for (std::size_t i = 0; i < cloud.size(); ++i) {
        ASSERT_EQ(back[i].getVector3fMap(), cloud[i].getVector3fMap());
        ASSERT_EQ(back[i].getNormalVector3fMap(), cloud[i].getNormalVector3fMap());
        ASSERT_EQ(back[i].getRGBVector3i(), cloud[i].getRGBVector3i());
        ASSERT_EQ(back[i].curvature, cloud[i].curvature);
        ASSERT_EQ(labels[i].label, ours[i] + 1U);
      }
      EXPECT_EQ(io::readCloud(path(output)).viewpoint[2], 3);
    }
}

TEST_F(PclFiles, MeshesOpenInPcl)
{
  pcl::io::savePCDFileBinary(path("cube.pcd"), cloud);
  for (const std::string name : {"m.ply", "m.obj", "m.vtk"}) {
    ASSERT_EQ(run("pcl_vsa_mesh cube.pcd " + name), 0) << err;
    pcl::PolygonMesh mesh;
    pcl::io::loadPolygonFile(path(name), mesh);
    pcl::PointCloud<pcl::PointXYZ> vertices;
    pcl::fromPCLPointCloud2(mesh.cloud, vertices);
    EXPECT_EQ(mesh.polygons.size(), 6U) << name;
    EXPECT_GE(vertices.size(), 8U) << name;
    for (const pcl::PointXYZ& vertex : vertices)
      EXPECT_NEAR((vertex.getArray3fMap() - 0.5F).abs().minCoeff(), 0.5, 0.002) << name;
  }
}

} // namespace
} // namespace vsa_pcl::test
