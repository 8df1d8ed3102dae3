// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/io/vsa_io.h>

#include <fstream>
#include <map>

// Does what pcl_vsa_mesh does, through the public C++ classes, so that
// test/python/package/test_front_ends.py can compare the two and Python.
// Usage: vsa_front_end INPUT MESH LABELS.txt METHOD [-use_labels] [-regularize]

namespace {

using pcl::vsa::MeshMethod;

std::vector<pcl::PointIndices>
readSegments(const std::string& path)
{
  pcl::PointCloud<pcl::PointXYZL> labelled;
  pcl::vsa::CloudInfo info;
  pcl::vsa::loadCloud(path, labelled, info);
  std::vector<pcl::PointIndices> segments;
  for (std::size_t i = 0; i < labelled.size(); ++i)
    if (const std::size_t label = labelled[i].label; label > 0) {
      segments.resize(std::max(segments.size(), label));
      segments[label - 1].indices.push_back(static_cast<pcl::index_t>(i));
    }
  return segments;
}

int
run(const std::vector<std::string>& words)
{
  const auto has = [&](const char* option) {
    return std::find(words.begin(), words.end(), option) != words.end();
  };
  const std::map<std::string, MeshMethod> methods{
      {"auto", MeshMethod::AUTO},
      {"intersection", MeshMethod::INTERSECTION},
      {"optimization", MeshMethod::OPTIMIZATION},
      {"solid", MeshMethod::SOLID},
      {"surface", MeshMethod::SURFACE},
      {"building", MeshMethod::BUILDING}};
  const MeshMethod method = methods.at(words.at(3));
  const auto cloud = pcl::make_shared<pcl::PointCloud<pcl::PointNormal>>();
  pcl::vsa::CloudInfo info;
  if (pcl::vsa::loadCloud(words[0], *cloud, info) != 0)
    return 1;

  pcl::ProxyMesher<pcl::PointNormal> mesher;
  if (has("-use_labels")) {
    mesher.setInputCloud(cloud);
    mesher.setCloudInfo(info);
    mesher.setSegments(readSegments(words[0]));
  }
  else {
    pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
    vsa.setInputCloud(cloud);
    vsa.setCloudInfo(info);
    vsa.setForBuildings(method == MeshMethod::BUILDING);
    vsa.setRegularization(has("-regularize"));
    std::vector<pcl::PointIndices> clusters;
    vsa.extract(clusters);
    std::ofstream labels(words[2]);
    for (const std::uint32_t label : vsa.getLabels())
      labels << label << '\n';
    mesher.setSegmentation(vsa);
  }
  mesher.setMethod(method);
  mesher.setRegularization(has("-regularize"));
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  return pcl::vsa::saveMesh(words[1], mesher, info) == 0 ? 0 : 1;
}

} // namespace

int
main(int argc, char** argv)
{
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    PCL_ERROR("%s\n", error.what());
    return 2;
  }
}
