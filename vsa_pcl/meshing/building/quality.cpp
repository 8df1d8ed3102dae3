// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/building/quality.h>
#include <vsa_pcl/meshing/building/roof_scene.h>
#include <vsa_pcl/meshing/faces/face_prism.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/measures.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// The share of a floor that has a point above it, within the usual gaps.
double
measureCoverage(const std::vector<Face>& shell,
                const Model& model,
                const PlanTree& points,
                double spacing)
{
  constexpr std::size_t sample_size = 400;
  constexpr double gap_spacings = 1.5;
  std::vector<Indices> floor;
  for (const Face& face : shell)
    if (face.boundary == RoofScene::outside)
      floor.insert(floor.end(), face.triangles.begin(), face.triangles.end());
  const Vertices places = sampleTriangles(model.vertices, floor, sample_size);
  std::vector<BoxTree::Hit> hits;
  double covered = 0;
  for (const Eigen::Vector3d& place : places) {
    points.findNearest(place.head<2>(), 1, hits);
    covered += hits[0].first <= std::pow(gap_spacings * spacing, 2) ? 1 : 0;
  }
  return covered / std::max<std::size_t>(places.size(), 1);
}

void
measureFace(Building::Face& result,
            const Face& face,
            const Model& model,
            const Indices& points,
            const Survey& survey)
{
  const FacePrism prism(model, face);
  Moments sums;
  for (const Index i : points)
    if (prism.contains(survey.points[i]))
      sums.add(survey.points[i]);
  result.size = static_cast<Index>(sums.weight);
  if (result.size > 0) {
    result.centroid = survey.scene.inCloud(sums.centroid());
    result.mean_squared_error =
        std::max(sums.meanSquaredDistance(model.boundaries[face.boundary].basis), 0.0);
  }
}

std::string
findBuildingDoubt(const Building& building,
                  const Component& component,
                  const Survey& survey)
{
  constexpr double min_coverage = 0.6;
  // Chimneys and gutters leave about one, and a missing storey many more.
  constexpr double max_rms_spacings = 2;
  if (building.is_fallback)
    return "no roof could be made, and a flat block stands in for it";
  if (building.rms_distance >
      max_rms_spacings * std::max(survey.spacing, survey.scene.tolerance))
    return "the points are far from it";
  if (building.coverage < min_coverage)
    return "much of the ground plan has no points";
  return component.overlaps ? "the footprint overlaps another" : "";
}

} // namespace

void
measureQuality(std::vector<Building>::iterator first,
               const std::vector<std::vector<Face>>& shells,
               const Component& component,
               const Survey& survey)
{
  const Model& model = component.model;
  const Vertices points = gather(survey.points, component.points);
  std::vector<std::pair<double, std::size_t>> nearest(
      points.size(), {std::numeric_limits<double>::infinity(), 0});
  for (std::size_t s = 0; s < shells.size(); ++s) {
    const std::vector<double> distances = findDistances(
        model.vertices, toMesh(model.vertices, shells[s], true).polygons, points);
    for (std::size_t i = 0; i < points.size(); ++i)
      nearest[i] = std::min(nearest[i], {distances[i], s});
  }
  for (const auto& [distance, shell] : nearest) {
    ++first[shell].size;
    first[shell].rms_distance += distance * distance;
  }

  std::map<Label, Indices> members;
  for (const Index i : component.points)
    if (survey.patches[i] != unassigned)
      members[survey.scene.patches[survey.patches[i]].region].push_back(i);
  const PlanTree tree(points);
  for (std::size_t s = 0; s < shells.size(); ++s) {
    Building& building = first[s];
    building.rms_distance =
        std::sqrt(building.rms_distance / std::max<Index>(building.size, 1));
    building.coverage = measureCoverage(shells[s], model, tree, survey.full_spacing);
    building.doubt = findBuildingDoubt(building, component, survey);
    for (std::size_t f = 0; f < shells[s].size(); ++f)
      if (const Face& face = shells[s][f]; face.region != unassigned)
        measureFace(building.faces[f], face, model, members[face.region], survey);
  }
}

} // namespace vsa_pcl::building
