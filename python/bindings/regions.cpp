// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/shape_figures.h>
#include <vsa_pcl/segmentation/plane_groups.h>

#include <python/bindings/common.h>

// The engine's regions as Python sees them, and as it pickles them.

namespace vsa_pcl::python {
namespace {

using namespace py::literals;

/// Calls `visit(name, member)` for each member of a region. Pickles of every release
/// hold these names, so add new ones as optional, and never rename one.
template <typename SomeRegion, typename Visit>
void
forEachMember(SomeRegion& region, const Visit& visit)
{
  visit("size", region.size);
  visit("weight", region.sums.weight);
  visit("first_moment", region.sums.first);
  visit("second_moment", region.sums.second);
  visit("centre", region.plane.centre);
  visit("normal", region.plane.normal);
  visit("centroid", region.centroid);
  visit("tolerance", region.tolerance);
  visit("noise", region.noise);
  visit("l21_error", region.l21_error);
  visit("mean_squared_error", region.mean_squared_error);
  visit("max_distance", region.max_distance);
  visit("neighbours", region.neighbours);
  visit("regular_plane", region.regular_plane);
}

/// The same for a curved region's shape, which is pickled under the name "curved".
template <typename SomeShape, typename Visit>
void
forEachShapeMember(SomeShape& shape, const Visit& visit)
{
  visit("anchor", shape.surface.anchor);
  visit("axes", shape.surface.axes);
  visit("meridian_curvature", shape.surface.meridian_curvature);
  visit("parallel_curvature", shape.surface.parallel_curvature);
  visit("centre", shape.centre);
  visit("axis", shape.axis);
  visit("radius", shape.radius);
  visit("half_angle", shape.half_angle);
  visit("minor_radius", shape.minor_radius);
  visit("covariance", shape.covariance);
  visit("redundancy", shape.redundancy);
  visit("length", shape.length);
  visit("arc", shape.arc);
  visit("is_regular", shape.is_regular);
}

auto
savingTo(const py::dict& members)
{
  return [&members](const char* name, const auto& member) {
    members[name] = py::cast(member, py::return_value_policy::copy);
  };
}

auto
restoringFrom(const py::handle& members)
{
  return [&members](const char* name, auto& member) {
    member = members[name].cast<std::decay_t<decltype(member)>>();
  };
}

py::list
saveRegions(const Segmentation& segmentation)
{
  py::list state;
  for (const Region& region : segmentation.regions.list) {
    const py::dict members;
    forEachMember(region, savingTo(members));
    if (region.curved) {
      const py::dict shape("kind"_a = static_cast<int>(region.kind()));
      forEachShapeMember(*region.curved, savingTo(shape));
      members["curved"] = shape;
    }
    state.append(members);
  }
  return state;
}

Segmentation
restoreRegions(const py::list& state)
{
  Segmentation segmentation;
  for (const py::handle members : state) {
    Region& region = segmentation.regions.list.emplace_back();
    forEachMember(region, restoringFrom(members));
    if (members.contains("curved")) {
      const py::object shape = members["curved"];
      region.curved.emplace().surface.kind =
          static_cast<Kind>(shape["kind"].cast<int>());
      forEachShapeMember(*region.curved, restoringFrom(shape));
    }
  }
  return segmentation;
}

/// A row with the slope and the dip direction of each region.
Array<double>
listAttitudes(const Segmentation& segmentation,
              const std::optional<Eigen::Vector3d>& up)
{
  const std::vector<Region>& regions = segmentation.regions.list;
  Array<double> array({regions.size(), std::size_t{2}});
  for (std::size_t r = 0; r < regions.size(); ++r) {
    const Attitude attitude = attitudeOf(
        regions[r].normalOrNaN(), up.value_or(Eigen::Vector3d::UnitZ()).normalized());
    Eigen::Vector2d::Map(array.mutable_data(r)) << attitude.slope,
        attitude.dip_direction;
  }
  return array;
}

} // namespace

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

py::dict
toDict(const std::optional<CurvedShape>& curved, const io::CoordinateSystem& system)
{
  const CurvedShape shape = curved.value_or(CurvedShape());
  py::dict fields("kind"_a = nameOf(shape.kind()));
  for (const io::Figure& figure : listFigures(shape, system))
    if (figure.applies)
      fields[figure.name] = py::cast(figure.value, py::return_value_policy::copy);
  return fields;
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

Labels
countFromZero(const py::handle& labels)
{
  auto result = fromArray<Labels>(labels);
  for (Label& label : result)
    --label;
  return result;
}

py::dict
toDict(Segmentation segmentation, const io::CoordinateSystem& system)
{
  Regions& regions = segmentation.regions;
  const auto column = [&](auto Region::*member) {
    std::vector<std::decay_t<decltype(Region().*member)>> values;
    values.reserve(regions.list.size());
    for (const Region& region : regions.list)
      values.push_back(region.*member);
    return values;
  };
  py::list neighbours;
  py::list primitives;
  std::vector<Plane> planes;
  for (const Region& region : regions.list) {
    neighbours.append(
        countFromOne({region.neighbours.begin(), region.neighbours.end()}));
    primitives.append(toDict(region.curved, system));
    planes.push_back(region.planeOrNaN());
  }
  py::dict fields(
      "labels"_a = countFromOne(regions.labels),
      "planes"_a = toEquations(planes, system),
      "primitives"_a = primitives,
      "_sought_curves"_a = regions.sought_curves,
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
      "min_size"_a = regions.min_size);
  regions.labels = Labels(); // The field `labels` holds them
  fields["_engine"] = std::move(segmentation);
  return fields;
}

void
bindRegions(py::module_& module)
{
  py::class_<Segmentation>(module, "Segmentation")
      .def(py::init(&restoreRegions))
      .def("plane_groups",
           [](const Segmentation& own) {
             return countFromOne(findPlaneGroups(own.regions.list));
           })
      .def("attitudes", &listAttitudes)
      .def(py::pickle(&saveRegions, &restoreRegions));
}

} // namespace vsa_pcl::python
