// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/heap.h>
#include <tools/apps/cli/meshing.h>
#include <tools/apps/cli/outputs.h>
#include <tools/apps/cli/report.h>
#include <tools/apps/cli/tool.h>

#include <cstdio>

namespace vsa_pcl::cli {
namespace {

std::vector<OptionGroup>
options()
{
  std::vector<OptionGroup> groups = segmentOptions();
  OptionGroup mesh = meshOptions();
  for (const Option& option : ownLabelOptions())
    mesh.options.push_back(option);
  mesh.options.insert(
      mesh.options.end(),
      {{"csv", "FILE", "Also write each region's figures and polygon, for a GIS"},
       {"save_labels",
        "FILE",
        "Also write the labelled cloud, as .pcd, .ply, .las or .laz"}});
  groups.insert(groups.begin() + 1, {mesh, Viewing::options()});
  return groups;
}

void
checkCombinations(const Arguments& arguments, const MeshSettings& settings)
{
  if (arguments.has("paint") && !arguments.has("save_labels"))
    throw UsageError(
        "-paint colours the cloud of -save_labels; a .vtk mesh always has colours");
  if (arguments.has("csv") && settings.isPapers())
    throw UsageError("-csv belongs to -method solid, surface and building");
  if (io::isCityOutput(arguments.files()[1]) && settings.method != MeshMethod::building)
    throw UsageError("CityJSON holds buildings; add -method building");
  if (const auto up = parseUp(arguments);
      up && *up != Eigen::Vector3d::UnitZ() && io::isCityOutput(arguments.files()[1]))
    throw UsageError("CityJSON has z up; leave out -up, or write another format");
  forbidTogether(arguments,
                 {"use_labels", "label_field"},
                 {"regions",
                  "primitives",
                  "max_tolerance",
                  "min_size",
                  "noise_field",
                  "max_size",
                  "eta",
                  "eta_for",
                  "seeds",
                  "seed_points",
                  "save_labels"});
}

void
printMesh(const Job& job, const Meshing& meshing)
{
  const Mesh& mesh = meshing.mesh;
  const bool is_closed = isClosed(mesh);
  std::printf("Mesh:     %zu polygons on %zu vertices, %s, by %s in %.2f s\n",
              mesh.polygons.size(),
              mesh.vertices.size(),
              is_closed ? "closed" : "open",
              nameOf(meshing.method).c_str(),
              job.seconds.mesh);
  if (!meshing.reason.empty())
    std::printf("          chosen since %s\n", meshing.reason.c_str());
  if (const std::size_t count = meshing.buildings.size(); count > 0)
    std::printf("          %zu building%s, with %td roof and %td wall polygons\n",
                count,
                count == 1 ? "" : "s",
                std::count(meshing.kinds.begin(), meshing.kinds.end(), FaceKind::roof),
                std::count(meshing.kinds.begin(), meshing.kinds.end(), FaceKind::wall));
  else if (const auto bare =
               std::count(mesh.regions.begin(), mesh.regions.end(), unassigned))
    std::printf("          %td of them, with label 0, close what no region covers\n",
                bare);
  std::printf("          area %.6g", meshing.measures.area);
  if (is_closed)
    std::printf(", volume %.6g", meshing.measures.volume);
  std::printf("; the points are %.3g from it on average\n",
              meshing.measures.mean_distance);
}

void
meshFile(const Arguments& arguments)
{
  requireInputAndOutput(arguments);
  Job job;
  const Viewing viewing(arguments);
  job.choices = parseSegmentOptions(arguments);
  const MeshSettings settings = parseMeshOptions(arguments, job.choices.settings);
  const bool uses_own_labels = usesOwnLabels(arguments);
  checkCombinations(arguments, settings);
  Outputs outputs({arguments.files()[0]});
  io::OutputFile* mesh_file = outputs.add(arguments.files()[1], mesh_output);
  io::OutputFile* cloud_file = outputs.addCloud(arguments.text("save_labels"), viewing);
  io::OutputFile* csv_file = outputs.add(arguments.text("csv"));
  io::OutputFile* report_file = outputs.add(arguments.text("report"));

  read(job, arguments.files()[0], arguments);
  if (uses_own_labels)
    takeOwnLabels(job, arguments);
  else
    segment(job);
  const Meshing meshing = mesh(job, settings);

  Stopwatch watch;
  io::OutputStyle style = styleOf(job);
  style.origin = viewing.origin(job.source);
  writeMeshing(*mesh_file, meshing, style);
  if (cloud_file != nullptr)
    writeLabels(*cloud_file, job.source, labelsOf(job), style.colours, viewing);
  if (csv_file != nullptr)
    writePlaneTable(*csv_file, meshing, job.regions, style);
  job.seconds.write = watch.lap();
  if (report_file != nullptr) {
    Json report = makeReport(job, viewing);
    addMesh(report, job, settings, meshing);
    writeReport(*report_file, report);
  }
  printSummary(job, viewing);
  printMesh(job, meshing);
  outputs.commit();
  if (cloud_file != nullptr)
    printAdvice(
        viewing.cloudAdvice(cloud_file->path(), job.source, hasUnassigned(job)));
  printAdvice(viewing.meshAdvice(mesh_file->path(), job.source, job.scan.up));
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
       "INPUT OUTPUT.{ply,obj,off,vtk,city.json} [options]",
       "Cuts a point cloud into planar regions, and writes a polygon mesh with a face\n"
       "for each.",
       options(),
       meshFile},
      argc,
      argv);
}
