// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/heap.h>
#include <tools/cli/meshing.h>
#include <tools/cli/outputs.h>
#include <tools/cli/report.h>
#include <tools/cli/tool.h>

#include <cstdio>

namespace vsa_pcl::cli {
namespace {

std::vector<OptionGroup>
options()
{
  std::vector<OptionGroup> groups = segmentOptions();
  OptionGroup mesh = meshOptions();
  mesh.options.push_back(
      {"save_labels", "FILE", "Also write the labelled cloud, as .pcd or .ply"});
  groups.insert(groups.begin() + 1, {mesh, Viewing::options()});
  return groups;
}

void
meshFile(const Arguments& arguments)
{
  requireInputAndOutput(arguments);
  Job job;
  Mesher mesher;
  const Viewing viewing(arguments);
  configure(job.segmenter, arguments);
  configure(mesher, job.segmenter, arguments);
  if (arguments.has("paint") && !arguments.has("save_labels"))
    throw UsageError(
        "-paint colours the cloud of -save_labels; a .vtk mesh always has colours");
  Outputs outputs({arguments.files()[0]});
  io::OutputFile* mesh_file = outputs.add(arguments.files()[1], mesh_output);
  io::OutputFile* cloud_file = outputs.add(arguments.text("save_labels"), cloud_output);
  io::OutputFile* report_file = outputs.add(arguments.text("report"));

  read(job, arguments.files()[0], arguments);
  segment(job);
  io::Mesh mesh = buildMesh(mesher, job);
  if (mesh.polygons.empty())
    throw std::runtime_error(job.scan.path.string() +
                             " gives no face to write, for the reason above");

  Stopwatch watch;
  mesh.origin = viewing.origin(job.scan);
  for (Eigen::Vector3d& vertex : mesh.vertices)
    vertex += job.scan.origin - mesh.origin.value_or(Eigen::Vector3d::Zero());
  io::writeMesh(*mesh_file, mesh);
  if (cloud_file != nullptr)
    writeLabels(
        *cloud_file, job.scan, job.segmenter.getLabels(), coloursOf(job), viewing);
  job.seconds.write = watch.lap();
  const char* method = mesher.getMethod() == pcl::vsa::MeshMethod::INTERSECTION
                           ? "intersection"
                           : "optimization";
  if (report_file != nullptr) {
    Json report = makeReport(job, viewing);
    report["settings"]["method"] = method;
    report["settings"]["normal_weight"] =
        arguments.has("normal_weight") ? Json(mesher.getNormalWeight()) : Json();
    report["mesh"] = {{"vertices", mesh.vertices.size()},
                      {"polygons", mesh.polygons.size()},
                      {"closed", mesher.isClosed()}};
    writeReport(*report_file, report);
  }
  printSummary(job, viewing);
  std::printf("Mesh:     %zu polygons on %zu vertices, %s, by %s in %.2f s\n",
              mesh.polygons.size(),
              mesh.vertices.size(),
              mesher.isClosed() ? "closed" : "open",
              method,
              job.seconds.mesh);
  outputs.commit();
  if (cloud_file != nullptr)
    printAdvice(viewing.cloudAdvice(cloud_file->path(), job.scan, hasUnassigned(job)));
  printAdvice(viewing.meshAdvice(mesh_file->path(), job.scan));
}

} // namespace
} // namespace vsa_pcl::cli

int
main(int argc, char** argv)
{
  using namespace vsa_pcl::cli;
  prepareHeap();
  return runTool(
      {"pcl_vsa_mesh",
       "INPUT OUTPUT.{ply,obj,off,vtk} [options]",
       "Cuts a point cloud into planar regions, and writes a polygon mesh with a face\n"
       "for each.",
       options(),
       meshFile},
      argc,
      argv);
}
