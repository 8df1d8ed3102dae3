// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/heap.h>
#include <tools/apps/cli/labelled_cloud.h>
#include <tools/apps/cli/meshing.h>
#include <tools/apps/cli/outputs.h>
#include <tools/apps/cli/report.h>
#include <tools/apps/cli/tool.h>
#include <vsa_pcl/io/gis/read_footprints.h>

#include <pcl/console/print.h>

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
      {{"footprints", "FILE", "A building for each polygon of this GeoJSON file"},
       {"id_field",
        "NAME",
        "The footprints' property that has their ids (the feature's id)"},
       {"csv", "FILE", "Also write each region's figures and polygon, for a GIS"},
       {"save_labels",
        "FILE",
        "Also write the labelled cloud, as .pcd, .ply, .las or .laz"}});
  groups.insert(groups.begin() + 1, {mesh, labelledCloudOptions(), Viewing::options()});
  return groups;
}

void
checkCombinations(const Arguments& arguments, const MeshSettings& settings)
{
  if (arguments.has("paint") && !arguments.has("save_labels"))
    throw UsageError(
        "-paint colours the cloud of -save_labels; a .vtk mesh always has colours");
  if (arguments.has("distances") && !arguments.has("save_labels"))
    throw UsageError("-distances adds a field to the cloud of -save_labels");
  if (arguments.has("footprints") && settings.method != MeshMethod::building)
    throw UsageError("-footprints belongs to -method building");
  if (arguments.has("id_field") && !arguments.has("footprints"))
    throw UsageError("-id_field belongs to -footprints");
  if (arguments.has("csv") && settings.isPapers())
    throw UsageError("-csv belongs to -method solid, surface, building and objects");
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
                  "seed_points"});
  // The file has those labels already, so only another field is a reason to write it.
  if (!arguments.has("distances") && settings.method != MeshMethod::objects)
    forbidTogether(arguments, {"use_labels", "label_field"}, {"save_labels"});
}

void
printObjects(const Job& job, const Objects& objects)
{
  constexpr std::size_t most_listed = 12;
  const std::size_t count = objects.list.size();
  std::printf("Objects:  %zu; up is %.3f,%.3f,%.3f%s\n",
              count,
              objects.up.x(),
              objects.up.y(),
              objects.up.z(),
              job.scan.has_up ? "" : " (chosen; -up sets it)");
  for (std::size_t n = 0; n < std::min(count, most_listed); ++n) {
    const Object& object = objects.list[n];
    const Support& support = objects.supports[object.support];
    std::printf("          %zu: %s, %.4g x %.4g x %.4g, volume %.4g, on %s %u%s\n",
                n + 1,
                nameOf(object.shape),
                object.box.size.x(),
                object.box.size.y(),
                object.box.size.z(),
                object.volume,
                support.is_floor ? "the floor, region" : "region",
                job.names[support.group],
                object.doubt.empty() ? "" : " (uncertain)");
  }
  if (count > most_listed)
    std::printf("          and %zu smaller ones; -report has all\n",
                count - most_listed);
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
  std::printf("          %.0f%% of it lies on no points\n",
              100 * meshing.measures.unsupported);
  if (meshing.method == MeshMethod::objects)
    printObjects(job, meshing.objects);
}

std::shared_ptr<const Footprints>
readCadastre(const std::string& path, const Arguments& arguments, const Job& job)
{
  io::Cadastre cadastre = io::readFootprints(
      path, {arguments.text("id_field").value_or(""), job.source.table.system});
  for (const std::string& warning : cadastre.warnings)
    PCL_WARN("Warning: %s\n", warning.c_str());
  return std::make_shared<Footprints>(std::move(cadastre.footprints));
}

void
meshFile(const Arguments& arguments)
{
  requireInputAndOutput(arguments);
  Job job;
  const Viewing viewing(arguments);
  job.choices = parseSegmentOptions(arguments);
  MeshSettings settings = parseMeshOptions(arguments, job.choices.settings);
  const bool uses_own_labels = usesOwnLabels(arguments);
  checkCombinations(arguments, settings);
  const std::optional<std::string> cadastre = arguments.text("footprints");
  Outputs outputs({arguments.files()[0], cadastre.value_or(arguments.files()[0])});
  io::OutputFile* mesh_file = outputs.add(arguments.files()[1], mesh_output);
  io::OutputFile* cloud_file = outputs.addCloud(arguments.text("save_labels"), viewing);
  io::OutputFile* csv_file = outputs.add(arguments.text("csv"));
  io::OutputFile* report_file = outputs.add(arguments.text("report"));

  read(job, arguments.files()[0], arguments);
  if (cadastre)
    settings.footprints = readCadastre(*cadastre, arguments, job);
  if (uses_own_labels)
    takeOwnLabels(job, arguments);
  else
    segment(job);
  const Meshing meshing = mesh(job, settings);

  Stopwatch watch;
  io::OutputStyle style = styleOf(job);
  style.origin = viewing.origin(job.source);
  writeMeshing(*mesh_file, meshing, style);
  const std::string legend =
      cloud_file == nullptr
          ? ""
          : writeLabelledCloud(
                *cloud_file, job, &meshing, viewing, arguments.has("distances"));
  if (csv_file != nullptr)
    writePlaneTable(*csv_file, meshing, job.regions, style);
  job.seconds.write = watch.lap();
  if (report_file != nullptr) {
    Json report = makeReport(job, viewing);
    addMesh(report, job, settings, meshing);
    writeReport(*report_file, report);
  }
  printSummary(job, viewing, &meshing);
  printMesh(job, meshing);
  std::printf("%s", legend.c_str());
  outputs.commit();
  if (cloud_file != nullptr)
    printAdvice(
        viewing.cloudAdvice(cloud_file->path(), job.source, hasUnassigned(job)));
  printAdvice(viewing.meshAdvice(mesh_file->path(), job.source, meshing.upright()));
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
       "INPUT OUTPUT.{ply,obj,off,vtk,stl,glb,dxf,city.json,city.jsonl} [options]",
       "Cuts a point cloud into planar regions, and writes a polygon mesh with a face\n"
       "for each.",
       options(),
       meshFile},
      argc,
      argv);
}
