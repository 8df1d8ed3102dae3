// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/heap.h>
#include <tools/cli/meshing.h>
#include <tools/cli/outputs.h>
#include <tools/cli/plane_table.h>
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
  mesh.options.insert(
      mesh.options.end(),
      {{"use_labels",
        "",
        "Mesh the regions of the file's field 'label', as they stand"},
       {"csv", "FILE", "Also write each region's figures and polygon, for a GIS"},
       {"save_labels",
        "FILE",
        "Also write the labelled cloud, as .pcd, .ply or .las"}});
  groups.insert(groups.begin() + 1, {mesh, Viewing::options()});
  return groups;
}

void
checkCombinations(const Arguments& arguments, const Mesher& mesher)
{
  if (arguments.has("paint") && !arguments.has("save_labels"))
    throw UsageError(
        "-paint colours the cloud of -save_labels; a .vtk mesh always has colours");
  if (arguments.has("csv") && usesPapersMethod(mesher))
    throw UsageError("-csv belongs to -method solid and surface");
  forbidTogether(arguments,
                 {"use_labels"},
                 {"regions",
                  "min_size",
                  "max_size",
                  "eta",
                  "eta_for",
                  "seeds",
                  "seed_points",
                  "save_labels"});
}

void
printMesh(const Job& job, const Mesher& mesher)
{
  std::printf("Mesh:     %zu polygons on %zu vertices, %s, by %s in %.2f s\n",
              mesher.getPolygonSegments().size(),
              mesher.getVertices().size(),
              mesher.isClosed() ? "closed" : "open",
              nameOf(mesher.getUsedMethod()).c_str(),
              job.seconds.mesh);
  if (!mesher.getMethodReason().empty())
    std::printf("          chosen since %s\n", mesher.getMethodReason().c_str());
  const pcl::Indices segments = mesher.getPolygonSegments();
  if (const auto lids = std::count(segments.begin(), segments.end(), pcl::UNAVAILABLE))
    std::printf("          %td of them, with label 0, close what was not scanned\n",
                lids);
  const pcl::vsa::MeshMeasures measures = mesher.getMeasures();
  std::printf("          area %.6g", measures.area);
  if (mesher.isClosed())
    std::printf(", volume %.6g", measures.volume);
  std::printf("; the points are %.3g from it on average\n", measures.mean_distance);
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
  checkCombinations(arguments, mesher);
  Outputs outputs({arguments.files()[0]});
  io::OutputFile* mesh_file = outputs.add(arguments.files()[1], mesh_output);
  io::OutputFile* cloud_file = outputs.addCloud(arguments.text("save_labels"), viewing);
  io::OutputFile* csv_file = outputs.add(arguments.text("csv"));
  io::OutputFile* report_file = outputs.add(arguments.text("report"));

  read(job, arguments.files()[0], arguments);
  if (arguments.has("use_labels"))
    takeOwnLabels(job);
  else
    segment(job);
  io::Mesh mesh = buildMesh(mesher, job);
  if (mesh.polygons.empty())
    throw std::runtime_error(job.source.path.string() +
                             " gives no face to write, for the reason above");

  Stopwatch watch;
  mesh.origin = viewing.origin(job.source);
  for (Eigen::Vector3d& vertex : mesh.vertices)
    vertex += job.source.origin - mesh.origin.value_or(Eigen::Vector3d::Zero());
  io::writeMesh(*mesh_file, mesh);
  if (cloud_file != nullptr)
    writeLabels(
        *cloud_file, job.source, job.segmenter.getLabels(), coloursOf(job), viewing);
  if (csv_file != nullptr)
    writePlaneTable(*csv_file, job, mesher.getSegmentShapes());
  job.seconds.write = watch.lap();
  if (report_file != nullptr) {
    Json report = makeReport(job, viewing);
    addMesh(report, job, mesher);
    writeReport(*report_file, report);
  }
  printSummary(job, viewing);
  printMesh(job, mesher);
  outputs.commit();
  if (cloud_file != nullptr)
    printAdvice(
        viewing.cloudAdvice(cloud_file->path(), job.source, hasUnassigned(job)));
  printAdvice(viewing.meshAdvice(mesh_file->path(), job.source));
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
