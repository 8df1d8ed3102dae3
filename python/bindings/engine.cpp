// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/warnings.h>
#include <vsa_pcl/segmentation/paper/eta.h>

#include <python/bindings/common.h>

namespace vsa_pcl::python {
namespace {

using namespace py::literals;

ScanView
viewOf(const io::Source& source, const py::dict& options)
{
  ScanView view = source.view();
  view.viewpoint = options["viewpoint"].cast<std::optional<Eigen::Vector3d>>();
  view.for_buildings = options["for_buildings"].cast<bool>();
  view.sensor = static_cast<Sensor>(options["sensor"].cast<int>());
  view.up = options["up"].cast<std::optional<Eigen::Vector3d>>();
  return view;
}

Settings
settingsOf(const py::dict& options)
{
  Settings settings;
  settings.tolerance = options["tolerance"].cast<double>();
  settings.max_tolerance = options["max_tolerance"].cast<double>();
  settings.regions = options["regions"].cast<int>();
  settings.min_size = options["min_size"].cast<Index>();
  settings.max_size =
      options["max_size"].cast<std::optional<Index>>().value_or(settings.max_size);
  settings.noise = fromArray<std::vector<float>>(options["noise"]);
  settings.primitives =
      Kinds::named(options["primitives"].cast<std::vector<std::string>>());
  settings.regularize = options["regularize"].cast<bool>();
  settings.neighbourhood = {options["neighbours"].cast<unsigned>(),
                            options["radius"].cast<double>()};
  if (!options["start"].is_none())
    settings.start = options["start"].cast<Start>().regions;
  PaperSettings& paper = settings.paper;
  paper.max_error = options["eta"].cast<std::optional<double>>();
  paper.seed_count = options["seeds"].cast<int>();
  paper.seeds = fromArray<Indices>(options["seed_points"]);
  paper.random_seed = options["random_seed"].cast<unsigned>();
  paper.area_weights = options["area_weights"].cast<bool>();
  paper.weights = fromArray<std::vector<float>>(options["weights"]);
  paper.classical = options["classical"].cast<bool>();
  paper.split = options["split"].cast<bool>();
  paper.merge = options["merge"].cast<bool>();
  paper.max_iterations = options["max_iterations"].cast<int>();
  return settings;
}

/// Prepares the scan, and keeps it with the regions that `find(scan, context)` gives.
template <typename Find>
py::dict
findRegions(const io::Source& source, const py::dict& options, const Find& find)
{
  const ScanView view = viewOf(source, options);
  Segmentation segmentation =
      runEngine(options["threads"].cast<unsigned>(), [&](Context& context) {
        const auto scan = std::make_shared<const Scan>(prepare(view, context));
        return Segmentation{find(*scan, context), scan};
      });
  const std::shared_ptr<const Scan> scan = segmentation.scan;
  py::object distances = py::none();
  if (options.contains("distances") && options["distances"].cast<bool>())
    distances = toArray(findSignedDistances(*scan, segmentation.regions));
  py::dict fields = python::toDict(std::move(segmentation), source.table.system);
  fields["distances"] = distances;
  fields["sensor"] = nameOf(scan->sensor);
  fields["warning"] = scan->warning;
  return fields;
}

py::dict
segmentSource(const io::Source& source, const py::dict& options)
{
  const Settings settings = settingsOf(options);
  return findRegions(source, options, [&](const Scan& scan, Context& context) {
    return segment(scan, settings, context);
  });
}

py::dict
fitSource(const io::Source& source, const py::handle& labels, const py::dict& options)
{
  const Labels own = countFromZero(labels);
  return findRegions(source, options, [&](const Scan& scan, Context& context) {
    return fitLabels(scan, own, context);
  });
}

py::list
toList(const std::vector<RegionShape>& shapes, const io::CoordinateSystem& system)
{
  py::list list;
  for (const RegionShape& shape : shapes) {
    py::list outlines;
    for (const std::vector<Vertices>& rings : shape.outlines)
      outlines.append(toRings(rings, system));
    list.append(py::dict(
        "outlines"_a = outlines,
        "area"_a = shape.area,
        "normal"_a = shape.normal,
        "slope"_a = shape.attitude.slope,
        "azimuth"_a = shape.attitude.azimuth,
        "rectangle"_a =
            toPoints({shape.rectangle.begin(), shape.rectangle.end()}, system)));
  }
  return list;
}

py::list
toList(const std::vector<FailedBuilding>& failures, const io::CoordinateSystem& system)
{
  py::list list;
  for (const auto& [place, size, cause, id] : failures)
    list.append(py::dict("id"_a = id.empty() ? std::nullopt : std::optional(id),
                         "place"_a = system.toFile(place),
                         "points"_a = size,
                         "cause"_a = cause));
  return list;
}

py::list
listObjects(const Objects& found, const io::CoordinateSystem& system)
{
  py::list list;
  for (const Object& object : found.list)
    list.append(py::dict(
        "points"_a = object.size,
        "support"_a = object.support,
        "shape"_a = nameOf(object.shape),
        "box"_a = py::dict("centre"_a = system.toFile(object.box.centre),
                           "axes"_a = Eigen::Matrix3d(object.box.axes.transpose()),
                           "size"_a = Eigen::Vector3d(object.box.size)),
        "volume"_a = object.volume,
        "unsupported"_a = object.unsupported,
        "inferred"_a = object.inferred,
        "doubt"_a = object.doubt,
        "first_polygon"_a = object.first_polygon,
        "polygon_count"_a = object.polygon_count));
  return list;
}

py::list
toList(const std::vector<Support>& supports, const io::CoordinateSystem& system)
{
  py::list list;
  for (const Support& support : supports)
    list.append(py::dict(
        "plane_group"_a = support.group + 1,
        "regions"_a = countFromOne({support.regions.begin(), support.regions.end()}),
        "floor"_a = support.is_floor,
        "plane"_a = toEquations({support.plane}, system).attr("ravel")(),
        "hull"_a = toPoints(support.hull, system)));
  return list;
}

py::list
toList(const std::vector<FaceEdge>& edges, const io::CoordinateSystem& system)
{
  py::list list;
  for (const auto& [regions, ends, angle, is_convex] : edges)
    list.append(py::dict("regions"_a = py::make_tuple(regions[0] + 1, regions[1] + 1),
                         "ends"_a = toPoints({ends[0], ends[1]}, system),
                         "angle"_a = angle,
                         "convex"_a = is_convex));
  return list;
}

py::dict
toDict(const Meshing& meshing,
       const Regions& meshed,
       const io::CoordinateSystem& system)
{
  const Mesh& triangles = meshing.triangles;
  Indices corners;
  for (const Indices& triangle : triangles.polygons)
    corners.insert(corners.end(), triangle.begin(), triangle.end());
  py::list omissions;
  for (const auto& [cause, regions] : meshing.omissions)
    omissions.append(
        py::make_tuple(cause, countFromOne({regions.begin(), regions.end()})));
  std::vector<int> kinds;
  kinds.reserve(meshing.kinds.size());
  for (const FaceKind kind : meshing.kinds)
    kinds.push_back(static_cast<int>(kind));
  py::list primitives;
  std::vector<Plane> planes;
  for (std::size_t label = 0; label < meshing.planes.size(); ++label) {
    const Region& region = meshed.list[label];
    primitives.append(
        python::toDict(orientAsMeshed(region, meshing.planes[label]), system));
    planes.push_back(region.curved ? region.planeOrNaN() : meshing.planes[label]);
  }
  const MeshMeasures& measures = meshing.measures;
  const bool is_closed = isClosed(meshing.mesh);
  return py::dict("vertices"_a = toPoints(meshing.mesh.vertices, system),
                  "polygons"_a = meshing.mesh.polygons,
                  "labels"_a = countFromOne(meshing.mesh.regions),
                  "triangles"_a = toArray(corners),
                  "triangle_labels"_a = countFromOne(triangles.regions),
                  "closed"_a = is_closed,
                  "volume"_a =
                      is_closed ? std::optional(measures.volume) : std::nullopt,
                  "area"_a = measures.area,
                  "mean_distance"_a = measures.mean_distance,
                  "max_distance"_a = measures.max_distance,
                  "method"_a = static_cast<int>(meshing.method),
                  "reason"_a = meshing.reason,
                  "tolerance"_a = meshing.tolerance,
                  "planes"_a = toEquations(planes, system),
                  "primitives"_a = primitives,
                  "shapes"_a = toList(meshing.shapes, system),
                  "omissions"_a = omissions,
                  "kinds"_a = kinds,
                  "buildings"_a = python::toList(meshing.buildings, system),
                  "failed_buildings"_a = toList(meshing.failed_buildings, system),
                  "_has_footprints"_a = meshing.has_footprints,
                  "unsupported"_a = measures.unsupported,
                  "edges"_a = toList(meshing.edges, system),
                  "objects"_a = listObjects(meshing.objects, system),
                  "object_labels"_a = countFromOne(meshing.objects.labels),
                  "supports"_a = toList(meshing.objects.supports, system),
                  "up"_a = meshing.upright(),
                  "faults"_a = listWarnings(meshing,
                                            {"ground=",
                                             R"(method="objects")",
                                             R"(method="building")",
                                             R"(primitives="all")",
                                             "up="}));
}

py::dict
meshSource(const io::Source& source, const py::handle& found, const py::dict& options)
{
  const MeshSettings settings{static_cast<MeshMethod>(options["method"].cast<int>()),
                              options["tolerance"].cast<double>(),
                              options["simplicity"].cast<double>(),
                              options["triangles"].cast<bool>(),
                              options["normal_weight"].cast<double>(),
                              {options["neighbours"].cast<unsigned>()},
                              options["ground"].cast<std::optional<double>>(),
                              fromFootprints(options["footprints"])};
  const bool is_to_be_regular = options["regularize"].cast<bool>();
  const auto& kept = found.attr("_engine").cast<const Segmentation&>();
  Regions regions{countFromZero(found.attr("labels")),
                  kept.regions.list,
                  {},
                  found.attr("tolerance").cast<std::optional<double>>().value_or(0),
                  found.attr("min_size").cast<Index>(),
                  found.attr("_sought_curves").cast<bool>()};
  // The same points may come with other classes, as a Cloud and its array do.
  const bool keeps_scan = options["keep_scan"].cast<bool>() && kept.scan &&
                          kept.scan->classes.classification == source.classification &&
                          kept.scan->z_scale == source.table.system.zScale();
  std::shared_ptr<const Scan> scan = keeps_scan ? kept.scan : nullptr;
  const ScanView view = viewOf(source, options);
  Meshing meshing =
      runEngine(options["threads"].cast<unsigned>(), [&](Context& context) {
        if (!scan)
          scan = std::make_shared<const Scan>(prepare(view, context));
        if (is_to_be_regular)
          regions = regularize(*scan, std::move(regions), context);
        return mesh(*scan, regions, settings, context);
      });
  py::dict fields = toDict(
      meshing, meshing.refitted ? *meshing.refitted : regions, source.table.system);
  if (meshing.refitted)
    fields["refitted"] = python::toDict(
        Segmentation{std::move(*meshing.refitted), nullptr}, source.table.system);
  return fields;
}

} // namespace

void
bindEngine(py::module_& module)
{
  module.def("segment", &segmentSource);
  module.def("fit", &fitSource);
  module.def("mesh", &meshSource);
  module.def("eta_for", &paraboloidError);
}

} // namespace vsa_pcl::python
