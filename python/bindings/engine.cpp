// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/segmentation/paper/eta.h>

#include <python/bindings/common.h>

#include <chrono>

namespace vsa_pcl::python {
namespace {

using namespace py::literals;

/// Calls `work(scan, context)` without the GIL, which it takes now and then to see
/// whether the user has pressed Ctrl-C.
template <typename Work>
auto
runOnScan(const io::Source& source, const py::dict& options, const Work& work)
{
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds pause{50};
  ScanView view = source.view();
  view.viewpoint = options["viewpoint"].cast<std::optional<Eigen::Vector3d>>();
  if (view.viewpoint)
    view.viewpoint->z() *= source.table.system.zScale();
  Context context{options["threads"].cast<unsigned>(),
                  [last = Clock::now()](Stage, double) mutable {
                    if (Clock::now() - last < pause)
                      return true;
                    const py::gil_scoped_acquire acquire;
                    last = Clock::now();
                    return PyErr_CheckSignals() == 0;
                  }};
  try {
    const py::gil_scoped_release release;
    return work(prepare(view, context), context);
  } catch (const Cancelled&) {
    throw py::error_already_set();
  }
}

Settings
settingsOf(const py::dict& options)
{
  Settings settings;
  settings.tolerance = options["tolerance"].cast<double>();
  settings.regions = options["regions"].cast<int>();
  settings.min_size = options["min_size"].cast<Index>();
  settings.max_size =
      options["max_size"].cast<std::optional<Index>>().value_or(settings.max_size);
  settings.noise = fromArray<std::vector<float>>(options["noise"]);
  settings.regularize = options["regularize"].cast<bool>();
  settings.neighbourhood = {options["neighbours"].cast<unsigned>(),
                            options["radius"].cast<double>()};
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

/// Calls `visit(number)` for each of a region's that mesh() needs again.
template <typename Visit>
void
forEachNumber(Region& region, const Visit& visit)
{
  for (Eigen::Vector3d* vector : {&region.sums.first,
                                  &region.plane.centre,
                                  &region.plane.normal,
                                  &region.centroid})
    std::for_each_n(vector->data(), vector->size(), visit);
  std::for_each_n(region.sums.second.data(), region.sums.second.size(), visit);
  for (double* number : {&region.sums.weight,
                         &region.tolerance,
                         &region.noise,
                         &region.l21_error,
                         &region.mean_squared_error,
                         &region.max_distance})
    visit(*number);
  visit(region.size);
  visit(region.regular_plane);
}

Array<double>
toEquations(const std::vector<Plane>& planes, const io::CoordinateSystem& system)
{
  Array<double> array({planes.size(), std::size_t{4}});
  for (std::size_t p = 0; p < planes.size(); ++p) {
    const Plane plane = system.toFile(planes[p]);
    Eigen::Vector4d::Map(array.mutable_data(p)) << plane.normal, plane.offset();
  }
  return array;
}

Array<std::uint32_t>
countFromOne(const Labels& labels)
{
  Array<std::uint32_t> array(static_cast<py::ssize_t>(labels.size()));
  std::transform(labels.begin(), labels.end(), array.mutable_data(), [](Label label) {
    return label + 1;
  });
  return array;
}

py::dict
toDict(Regions regions, const io::CoordinateSystem& system)
{
  const auto column = [&](auto Region::*member) {
    std::vector<std::decay_t<decltype(Region().*member)>> values;
    values.reserve(regions.list.size());
    for (const Region& region : regions.list)
      values.push_back(region.*member);
    return values;
  };
  std::vector<double> numbers;
  py::list neighbours;
  for (Region& region : regions.list) {
    forEachNumber(region, [&](auto number) { numbers.push_back(number); });
    neighbours.append(
        countFromOne({region.neighbours.begin(), region.neighbours.end()}));
  }
  return py::dict(
      "labels"_a = countFromOne(regions.labels),
      "planes"_a = toEquations(column(&Region::plane), system),
      "sizes"_a = toArray(column(&Region::size)),
      "centroids"_a = toPoints(column(&Region::centroid), system),
      "mean_squared_errors"_a = toArray(column(&Region::mean_squared_error)),
      "max_distances"_a = toArray(column(&Region::max_distance)),
      "noises"_a = toArray(column(&Region::noise)),
      "tolerances"_a = toArray(column(&Region::tolerance)),
      "l21_errors"_a = toArray(column(&Region::l21_error)),
      "neighbours"_a = neighbours,
      "energies"_a = toArray(regions.energies),
      "tolerance"_a = regions.limit > 0 ? std::optional(regions.limit) : std::nullopt,
      "min_size"_a = regions.min_size,
      "_numbers"_a = toArray(numbers));
}

Labels
countFromZero(const py::handle& object)
{
  auto labels = fromArray<Labels>(object);
  for (Label& label : labels)
    --label;
  return labels;
}

Regions
regionsOf(const py::handle& object)
{
  Regions regions{countFromZero(object.attr("labels")),
                  {},
                  {},
                  object.attr("tolerance").cast<std::optional<double>>().value_or(0),
                  object.attr("min_size").cast<Index>()};
  const auto numbers = fromArray<std::vector<double>>(object.attr("_numbers"));
  std::size_t next = 0;
  for (const py::handle neighbours : object.attr("neighbours")) {
    Region& region = regions.list.emplace_back();
    forEachNumber(region, [&](auto& number) { number = numbers.at(next++); });
    for (const Label neighbour : countFromZero(neighbours))
      region.neighbours.push_back(neighbour);
  }
  return regions;
}

py::dict
segmentSource(const io::Source& source, const py::dict& options)
{
  Settings settings = settingsOf(options);
  settings.for_buildings = source.options.is_for_buildings;
  return toDict(runOnScan(source,
                          options,
                          [&](const Scan& scan, Context& context) {
                            return segment(scan, settings, context);
                          }),
                source.table.system);
}

py::dict
fitSource(const io::Source& source, const py::handle& labels, const py::dict& options)
{
  const Labels own = countFromZero(labels);
  return toDict(runOnScan(source,
                          options,
                          [&](const Scan& scan, Context& context) {
                            return fitLabels(scan, own, context);
                          }),
                source.table.system);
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
        "slope"_a = shape.slope,
        "azimuth"_a = shape.azimuth,
        "rectangle"_a =
            toPoints({shape.rectangle.begin(), shape.rectangle.end()}, system)));
  }
  return list;
}

py::list
toList(const std::vector<Building>& buildings, const io::CoordinateSystem& system)
{
  py::list list;
  for (const Building& building : buildings) {
    py::list faces;
    for (const Building::Face& face : building.faces)
      faces.append(py::make_tuple(
          static_cast<int>(face.kind), face.region + 1, toRings(face.rings, system)));
    list.append(py::dict("first_polygon"_a = building.first_polygon,
                         "polygon_count"_a = building.polygon_count,
                         "points"_a = building.size,
                         "ground"_a = building.ground / system.zScale(),
                         "ground_guessed"_a = building.is_ground_guessed,
                         "height"_a = building.height,
                         "volume"_a = building.volume,
                         "rms_distance"_a = building.rms_distance,
                         "_faces"_a = faces));
  }
  return list;
}

py::dict
toDict(const Meshing& meshing,
       const Mesh& triangles,
       const io::CoordinateSystem& system)
{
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
                  "planes"_a = toEquations(meshing.planes, system),
                  "shapes"_a = toList(meshing.shapes, system),
                  "omissions"_a = omissions,
                  "kinds"_a = kinds,
                  "buildings"_a = toList(meshing.buildings, system),
                  "faults"_a = describeBuildingFaults(meshing, "ground="));
}

py::dict
meshSource(const io::Source& source, const py::handle& found, const py::dict& options)
{
  MeshSettings settings{static_cast<MeshMethod>(options["method"].cast<int>()),
                        options["tolerance"].cast<double>(),
                        options["simplicity"].cast<double>(),
                        options["triangles"].cast<bool>(),
                        options["normal_weight"].cast<double>(),
                        {options["neighbours"].cast<unsigned>()},
                        options["ground"].cast<std::optional<double>>(),
                        source.ground_points};
  if (settings.ground)
    *settings.ground *= source.table.system.zScale();
  const bool is_to_be_regular = options["regularize"].cast<bool>();
  Regions regions = regionsOf(found);
  Mesh triangles;
  const Meshing meshing =
      runOnScan(source, options, [&](const Scan& scan, Context& context) {
        if (is_to_be_regular)
          regions = regularize(scan, std::move(regions));
        Meshing result = mesh(scan, regions, settings, context);
        triangles = triangulate(result.mesh);
        return result;
      });
  return toDict(meshing, triangles, source.table.system);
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
