// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/meshing/shapes.h>

namespace vsa_pcl {

namespace {

/// The rectangle lies in the plane of the first outline.
void
addRectangleAndAngles(RegionShape& shape, const Eigen::Vector3d& up)
{
  shape.attitude = attitudeOf(shape.normal, up);
  const PlaneBasis basis(shape.outlines[0][0][0], shape.normal);
  Points2 points;
  for (const std::vector<Vertices>& outline : shape.outlines)
    for (const Eigen::Vector3d& point : outline[0])
      points.push_back(basis.flatten(point));
  const auto rectangle = findSmallestRectangle(points);
  for (std::size_t k = 0; k < rectangle.size(); ++k)
    shape.rectangle[k] = basis.lift(rectangle[k]);
}

} // namespace

RegionShape
shapeOfFaces(std::vector<std::vector<Vertices>> outlines,
             const Eigen::Vector3d& normal,
             const Eigen::Vector3d& up)
{
  RegionShape shape{std::move(outlines), 0, normal};
  for (const std::vector<Vertices>& rings : shape.outlines) {
    Eigen::Vector3d area = Eigen::Vector3d::Zero();
    for (const Vertices& ring : rings)
      area += areaVector(ring, allIndices(ring.size()));
    shape.area += normal.allFinite() ? area.dot(normal) : area.norm();
  }
  if (!normal.allFinite())
    clearPlanarFigures(shape);
  else if (!shape.outlines.empty())
    addRectangleAndAngles(shape, up);
  return shape;
}

void
clearPlanarFigures(RegionShape& shape)
{
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  shape.attitude = {none, none, none};
  shape.normal.setConstant(none);
  shape.rectangle.fill(shape.normal);
}

std::vector<RegionShape>
findShapes(const Mesh& mesh, const Regions& regions, const Eigen::Vector3d& up)
{
  std::vector<std::pair<double, Index>> faces;
  for (Index p = 0; p < mesh.polygons.size(); ++p)
    if (mesh.regions[p] != unassigned)
      faces.emplace_back(-areaVector(mesh.vertices, mesh.polygons[p]).norm(), p);
  std::sort(faces.begin(), faces.end());

  std::vector<RegionShape> shapes(regions.list.size());
  for (const auto& [minus_area, p] : faces) {
    RegionShape& shape = shapes[mesh.regions[p]];
    const Region& region = regions.list[mesh.regions[p]];
    // A solid is idealised, so the region's own plane has the measured direction.
    const Eigen::Vector3d& normal = region.plane.normal;
    shape.normal =
        std::copysign(1.0, normal.dot(areaVector(mesh.vertices, mesh.polygons[p]))) *
        normal;
    shape.area -= minus_area;
    shape.outlines.push_back({gather(mesh.vertices, mesh.polygons[p])});
    shape.size = region.size;
    shape.centroid = region.centroid;
    shape.covariance = region.sums.covariance();
  }
  for (RegionShape& shape : shapes)
    if (!shape.outlines.empty())
      addRectangleAndAngles(shape, up);
  return shapes;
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
