// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/meshing.h>

namespace vsa_pcl::cli {
namespace {

using pcl::vsa::MeshMethod;

/// In the order of MeshMethod.
std::vector<std::string>
methodNames()
{
  return {"auto", "intersection", "optimization"};
}

} // namespace

OptionGroup
meshOptions()
{
  return {"The mesh",
          {{"method",
            "M",
            "auto (the default), or the paper's intersection or optimization"},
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
  if (method == "intersection" && arguments.has("normal_weight"))
    throw UsageError("-normal_weight belongs to -method optimization");
  mesher.setNumberOfNeighbours(segmenter.getNumberOfNeighbours());
  mesher.setSearchMethod(segmenter.getSearchMethod());
  mesher.setNumberOfThreads(segmenter.getNumberOfThreads());
}

io::Mesh
buildMesh(Mesher& mesher, Job& job)
{
  Stopwatch watch;
  mesher.setInputCloud(job.scan.cloud);
  mesher.setSegments(job.clusters);
  pcl::PolygonMesh built;
  mesher.reconstruct(built);
  job.seconds.mesh = watch.lap();

  io::Mesh mesh;
  mesh.vertices = mesher.getVertices();
  for (const pcl::Vertices& polygon : built.polygons)
    mesh.polygons.emplace_back(polygon.vertices.begin(), polygon.vertices.end());
  for (const pcl::index_t segment : mesher.getPolygonSegments())
    mesh.labels.push_back(segment + 1);
  mesh.colours = gather(coloursOf(job), mesh.labels);
  return mesh;
}

std::string
nameOf(MeshMethod method)
{
  return methodNames()[static_cast<std::size_t>(method)];
}

} // namespace vsa_pcl::cli
