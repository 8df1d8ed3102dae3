// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/heap.h>
#include <tools/cli/outputs.h>
#include <tools/cli/report.h>
#include <tools/cli/tool.h>
#include <tools/io/write_mesh.h>

#include <pcl/surface/proxy_mesher.h>

#include <cstdio>

namespace vsa_pcl::cli {
namespace {

using Mesher = pcl::ProxyMesher<pcl::PointNormal>;
using pcl::vsa::MeshMethod;

std::vector<OptionGroup>
meshOptions()
{
  std::vector<OptionGroup> groups = segmentOptions();
  groups.insert(
      groups.begin() + 1,
      {"The mesh",
       {{"method",
         "M",
         "auto (the default), or the paper's intersection or optimization"},
        {"normal_weight",
         "W",
         "How firmly the optimization holds the planes; the paper uses 1"},
        {"save_labels", "FILE", "Also write the labelled cloud, as .pcd or .ply"}}});
  return groups;
}

void
configureMesher(Mesher& mesher, const Segmenter& segmenter, const Arguments& arguments)
{
  const auto method =
      arguments.choice("method", {"auto", "intersection", "optimization"});
  if (method == "intersection")
    mesher.setMethod(MeshMethod::INTERSECTION);
  else if (method == "optimization")
    mesher.setMethod(MeshMethod::OPTIMIZATION);
  mesher.setNormalWeight(arguments.positive("normal_weight").value_or(0));
  if (method == "intersection" && arguments.has("normal_weight"))
    throw UsageError("-normal_weight belongs to -method optimization");
  mesher.setNumberOfNeighbours(segmenter.getNumberOfNeighbours());
  mesher.setSearchMethod(segmenter.getSearchMethod());
  mesher.setNumberOfThreads(segmenter.getNumberOfThreads());
}

/// In the file's coordinates.
io::Mesh
buildMesh(Mesher& mesher, const Job& job)
{
  mesher.setInputCloud(job.scan.cloud);
  mesher.setSegments(job.clusters);
  pcl::PolygonMesh built;
  mesher.reconstruct(built);
  if (built.polygons.empty())
    throw std::runtime_error(job.scan.path.string() +
                             " gives no face to write, for the reason above");
  io::Mesh mesh;
  for (const Eigen::Vector3d& vertex : mesher.getVertices())
    mesh.vertices.emplace_back(vertex + job.scan.origin);
  for (const pcl::Vertices& polygon : built.polygons)
    mesh.polygons.emplace_back(polygon.vertices.begin(), polygon.vertices.end());
  for (const pcl::index_t segment : mesher.getPolygonSegments())
    mesh.labels.push_back(segment + 1);
  return mesh;
}

void
meshFile(const Arguments& arguments)
{
  requireInputAndOutput(arguments);
  Job job;
  Mesher mesher;
  configure(job.segmenter, arguments);
  configureMesher(mesher, job.segmenter, arguments);
  if (!io::isMeshOutput(arguments.files()[1]))
    throw UsageError("the mesh " + arguments.files()[1] +
                     " must end in .ply, .obj, .off or .vtk");
  Outputs outputs(arguments.files()[0]);
  io::OutputFile& mesh_file = outputs.add(arguments.files()[1]);
  io::OutputFile* cloud_file = arguments.has("save_labels")
                                   ? &outputs.addCloud(*arguments.text("save_labels"))
                                   : nullptr;
  io::OutputFile* report_file =
      arguments.has("report") ? &outputs.add(*arguments.text("report")) : nullptr;

  readAndSegment(job, arguments.files()[0], arguments);
  Stopwatch watch;
  const io::Mesh mesh = buildMesh(mesher, job);
  job.seconds.mesh = watch.lap();

  io::writeMesh(mesh_file, mesh);
  if (cloud_file != nullptr)
    writeLabels(*cloud_file, job);
  job.seconds.write = watch.lap();
  const char* method =
      mesher.getMethod() == MeshMethod::INTERSECTION ? "intersection" : "optimization";
  if (report_file != nullptr) {
    Json report = makeReport(job);
    report["settings"]["method"] = method;
    report["settings"]["normal_weight"] =
        arguments.has("normal_weight") ? Json(mesher.getNormalWeight()) : Json();
    report["mesh"] = {{"vertices", mesh.vertices.size()},
                      {"polygons", mesh.polygons.size()},
                      {"closed", mesher.isClosed()}};
    writeReport(*report_file, report);
  }
  printSummary(job);
  std::printf("Mesh:     %zu polygons on %zu vertices, %s, by %s in %.2f s\n",
              mesh.polygons.size(),
              mesh.vertices.size(),
              mesher.isClosed() ? "closed" : "open",
              method,
              job.seconds.mesh);
  outputs.commit();
}

} // namespace
} // namespace vsa_pcl::cli

int
main(int argc, char** argv)
{
  using namespace vsa_pcl::cli;
  prepareHeap();
  return runTool({"pcl_vsa_mesh",
                  "INPUT OUTPUT.{ply,obj,off,vtk} [options]",
                  "Cuts a point cloud (PCD, PLY or text) into planar regions, and "
                  "writes a polygon\n"
                  "mesh with a face for each.",
                  meshOptions(),
                  meshFile},
                 argc,
                 argv);
}
