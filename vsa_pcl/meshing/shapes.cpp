// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/geometry/upright.h>
#include <vsa_pcl/meshing/shapes.h>

namespace vsa_pcl {
namespace {

constexpr double degree = static_cast<double>(EIGEN_PI) / 180;
/// In degrees. A steeper face is a wall: no side of it is clearly the upper one, so its
/// azimuth follows its oriented normal.
constexpr double steepest_slope = 85;

} // namespace

void
addRectangleAndAngles(RegionShape& shape, const Eigen::Vector3d& up)
{
  const PlaneBasis basis(shape.outlines[0][0][0], shape.normal);
  Points2 points;
  for (const std::vector<Vertices>& outline : shape.outlines)
    for (const Eigen::Vector3d& point : outline[0])
      points.push_back(basis.flatten(point));
  const auto rectangle = findSmallestRectangle(points);
  for (std::size_t k = 0; k < rectangle.size(); ++k)
    shape.rectangle[k] = basis.lift(rectangle[k]);

  const Eigen::Vector3d normal = turnUpright(up) * shape.normal;
  shape.slope = std::atan2(normal.head<2>().norm(), std::abs(normal.z())) / degree;
  const Eigen::Vector3d front =
      normal.z() < 0 && shape.slope <= steepest_slope ? -normal : normal;
  shape.azimuth = std::fmod(std::atan2(front.x(), front.y()) / degree + 360, 360);
}

void
clearPlanarFigures(RegionShape& shape)
{
  shape.slope = shape.azimuth = std::numeric_limits<double>::quiet_NaN();
  shape.normal.setConstant(shape.slope);
  shape.rectangle.fill(shape.normal);
}

std::vector<RegionShape>
findShapes(const Model& model, const Scene& scene, std::size_t region_count)
{
  std::vector<Moments> moments(region_count);
  for (const PlanarPatch& patch : scene.patches)
    moments[patch.region] += patch.moments;
  std::vector<std::pair<double, const Face*>> faces;
  for (const Face& face : model.faces)
    if (face.region != unassigned)
      faces.emplace_back(-areaOf(model.vertices, face), &face);
  std::sort(faces.begin(), faces.end());

  std::vector<RegionShape> shapes(moments.size());
  for (const auto& [minus_area, face] : faces) {
    RegionShape& shape = shapes[face->region];
    if (shape.outlines.empty())
      shape.normal = scene.axes * model.boundaries[face->boundary].basis.normal;
    shape.area -= minus_area * scene.unit * scene.unit;
    std::vector<Vertices>& outline = shape.outlines.emplace_back();
    for (const Indices& ring : face->rings) {
      outline.emplace_back();
      for (const Index vertex : ring)
        outline.back().push_back(scene.inCloud(model.vertices[vertex]));
    }
  }
  for (std::size_t s = 0; s < shapes.size(); ++s)
    if (!shapes[s].outlines.empty()) {
      addRectangleAndAngles(shapes[s], scene.up);
      shapes[s].size = static_cast<Index>(moments[s].weight);
      shapes[s].centroid = scene.inCloud(moments[s].centroid());
      shapes[s].covariance = scene.unit * scene.unit * scene.axes *
                             moments[s].covariance() * scene.axes.transpose();
    }
  return shapes;
}

} // namespace vsa_pcl
