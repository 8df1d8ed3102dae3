// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/solid/match.h>

#include <random>

namespace vsa_pcl {
namespace {

constexpr std::size_t sample_size = 2000;

/// Spots at even steps of area.
Vertices
sampleOf(const Survey& survey)
{
  Vertices sample;
  double area = 0;
  for (const Region& region : survey.regions)
    for (const Spot& spot : region.footprint.spots)
      for (area += spot.area; sample.size() * survey.area < area * sample_size;)
        sample.push_back(region.frame.lift(spot.at));
  return sample;
}

Vertices
sampleOf(const Mesh& triangles)
{
  const Vertices& at = triangles.vertices;
  double whole = 0;
  for (const Indices& triangle : triangles.polygons)
    whole += areaVector(at, triangle).norm();
  std::mt19937 random(1);
  const auto draw = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  Vertices sample;
  double area = 0;
  for (const Indices& t : triangles.polygons)
    for (area += areaVector(at, t).norm();
         sample.size() * whole < area * sample_size;) {
      const Eigen::Vector3d base = at[t[1]] + draw() * (at[t[2]] - at[t[1]]);
      sample.emplace_back(at[t[0]] + std::sqrt(draw()) * (base - at[t[0]]));
    }
  return sample;
}

} // namespace

Match
findMatch(const Model& model, const Survey& survey, const Contacts& contacts)
{
  if (model.faces.empty())
    return {};
  const Mesh triangles = toMesh(model.vertices, model.faces, true);
  const auto share = [](const auto& items, const auto& counts) {
    return static_cast<double>(std::count_if(items.begin(), items.end(), counts)) /
           items.size();
  };
  return {share(findDistances(model.vertices, triangles.polygons, sampleOf(survey)),
                [&](double distance) {
                  return distance < survey.tolerance + survey.spacing;
                }),
          share(sampleOf(triangles),
                [&](const Eigen::Vector3d& point) { return contacts.isNear(point); })};
}

} // namespace vsa_pcl
