// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/meshing.h>

namespace vsa_pcl::cli {
namespace {

using pcl::vsa::MeshMethod;

/// In the order of MeshMethod.
std::vector<std::string>
methodNames()
{
  return {"auto", "intersection", "optimization", "solid", "surface"};
}

/// Whether the viewpoint is only the zero of some map, and no place where a sensor
/// stood. Such a cloud is taken as seen from the sky.
bool
isOnMap(const Source& source)
{
  constexpr double diagonals = 50;
  return !source.has_viewpoint &&
         source.bulk.center().norm() > diagonals * source.bulk.diagonal().norm();
}

} // namespace

OptionGroup
meshOptions()
{
  return {"The mesh",
          {{"method",
            "M",
            "auto (the default), solid, surface, or the paper's intersection or "
            "optimization"},
           {"simplicity",
            "S",
            "Above 1 (the default) fewer vertices, below it a closer fit"},
           {"triangles", "", "Cut the faces into triangles"},
           {"normal_weight",
            "W",
            "How firmly the optimization holds the planes; the paper uses 1"}}};
}

void
configure(Mesher& mesher, const Segmenter& segmenter, const Arguments& arguments)
{
  const std::vector<std::string> names = methodNames();
  const std::string method = arguments.choice("method", names).value_or("auto");
  mesher.setMethod(static_cast<MeshMethod>(
      std::find(names.begin(), names.end(), method) - names.begin()));
  mesher.setNormalWeight(arguments.positive("normal_weight").value_or(0));
  if (method != "auto" && method != "optimization" && arguments.has("normal_weight"))
    throw UsageError("-normal_weight belongs to -method optimization");
  mesher.setSimplicity(arguments.positive("simplicity").value_or(1));
  if (mesher.getSimplicity() < MeshSettings::least_simplicity ||
      mesher.getSimplicity() > MeshSettings::most_simplicity)
    arguments.refuse("simplicity", "a number from 0.01 to 100");
  if (arguments.has("simplicity") && usesPapersMethod(mesher))
    throw UsageError("-simplicity belongs to -method solid and surface");
  mesher.setTriangulation(arguments.has("triangles"));
  mesher.setNumberOfNeighbours(segmenter.getNumberOfNeighbours());
  mesher.setSearchMethod(segmenter.getSearchMethod());
  mesher.setNumberOfThreads(segmenter.getNumberOfThreads());
}

bool
usesPapersMethod(const Mesher& mesher)
{
  return mesher.getMethod() == MeshMethod::INTERSECTION ||
         mesher.getMethod() == MeshMethod::OPTIMIZATION || mesher.getNormalWeight() > 0;
}

io::Mesh
buildMesh(Mesher& mesher, Job& job)
{
  Stopwatch watch;
  mesher.setInputCloud(job.source.cloud);
  mesher.setSegments(job.clusters);
  mesher.setDistanceThreshold(job.has_own_labels
                                  ? job.segmenter.getDistanceThreshold()
                                  : job.segmenter.getUsedDistanceThreshold());
  if (isOnMap(job.source)) {
    constexpr double diagonals = 5;
    const Eigen::AlignedBox3d& box = job.source.bulk;
    const Eigen::Vector3f sky =
        (box.center() - job.source.origin +
         Eigen::Vector3d(0, 0, diagonals * box.diagonal().norm()))
            .cast<float>();
    mesher.setViewPoint(sky.x(), sky.y(), sky.z());
  }
  pcl::PolygonMesh built;
  mesher.reconstruct(built);
  job.seconds.mesh = watch.lap();

  io::Mesh mesh;
  mesh.vertices = mesher.getVertices();
  for (const pcl::Vertices& polygon : built.polygons)
    mesh.polygons.emplace_back(polygon.vertices.begin(), polygon.vertices.end());
  const Colours colours = coloursOf(job);
  for (const pcl::index_t segment : mesher.getPolygonSegments()) {
    mesh.labels.push_back(segment == pcl::UNAVAILABLE ? 0 : job.labels[segment]);
    mesh.colours.push_back(colours[segment + 1]);
  }
  return mesh;
}

std::string
nameOf(MeshMethod method)
{
  return methodNames()[static_cast<std::size_t>(method)];
}

} // namespace vsa_pcl::cli
