// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/faces/face_prism.h>
#include <vsa_pcl/meshing/solid/face_regions.h>

namespace vsa_pcl::solid {
namespace {

/// Estimates the area of the patch that lies on the face, from a sample of its surfels.
double
areaOnFace(const PlanarPatch& patch, const FacePrism& prism)
{
  // This many hits give a good enough estimate. A small face needs a denser sample to
  // get them.
  constexpr std::size_t enough = 32;
  constexpr std::size_t refinement = 8;
  const std::vector<Surfel>& surfels = patch.coverage.surfels;
  for (std::size_t step = 1 + surfels.size() / (2 * enough);;
       step = 1 + (step - 1) / refinement) {
    double area = 0;
    std::size_t hits = 0;
    for (std::size_t i = 0; i < surfels.size(); i += step)
      if (prism.contains(patch.basis.lift(surfels[i].at))) {
        area += step * surfels[i].area;
        ++hits;
      }
    if (hits >= enough || step == 1)
      return area;
  }
}

/// The area of a patch that lies on a face. It is negative if their orientations
/// are opposite.
struct Overlap {
  Index patch;
  double area;
};

std::vector<Overlap>
findOverlaps(const Model& model,
             const Face& face,
             const SupportPlanes& planes,
             const Scene& scene)
{
  const Boundary& boundary = model.boundaries[face.boundary];
  const FacePrism prism(model, face);
  std::vector<Overlap> overlaps;
  for (const Index p : planes[boundary.plane].patches)
    overlaps.push_back(
        {p,
         std::copysign(areaOnFace(scene.patches[p], prism),
                       scene.patches[p].basis.normal.dot(boundary.basis.normal))});
  return overlaps;
}

/// Returns the area of a face without a margin as wide as the tolerance, since the
/// adjacent faces take the points there.
double
innerAreaOf(const Model& model, const Face& face, double tolerance)
{
  double area = areaOf(model.vertices, face);
  for (const Indices& ring : face.rings)
    for (const auto& [from, to] : edgesOf(ring))
      area -= tolerance * (model.vertices[from] - model.vertices[to]).norm();
  return area;
}

} // namespace

void
assignRegions(Model& model, const SupportPlanes& planes, const Scene& scene)
{
  std::vector<std::vector<Overlap>> overlaps(model.faces.size());
  forEachJob(overlaps.size(), [&](std::size_t f) {
    overlaps[f] = findOverlaps(model, model.faces[f], planes, scene);
  });
  std::vector<double> sides(scene.patches.size());
  for (const std::vector<Overlap>& on_face : overlaps)
    for (const auto& [patch, area] : on_face)
      sides[patch] += area;

  for (std::size_t f = 0; f < overlaps.size(); ++f) {
    Face& face = model.faces[f];
    double best = 0;
    for (const auto& [patch, area] : overlaps[f]) {
      face.covered += std::abs(area);
      if (const double own = sides[patch] < 0 ? -area : area; own > best) {
        best = own;
        face.region = scene.patches[patch].region;
      }
    }
  }
}

bool
hasUnsupportedFace(const Model& model, const Scene& scene)
{
  // Where this many points are expected, under a quarter of them occur by chance once
  // in 100 times.
  constexpr double min_expected_points = 8;
  constexpr double min_fraction = 0.25;
  const double reach = std::max(scene.tolerance, scene.spacing / 2);
  return std::any_of(model.faces.begin(), model.faces.end(), [&](const Face& face) {
    const double area = innerAreaOf(model, face, scene.tolerance);
    if (area < min_expected_points * scene.outlier_area ||
        face.covered >= min_fraction * area)
      return false;
    const FacePrism prism(model, face);
    const auto is_on_it = [&](const Eigen::Vector3f& outlier) {
      return std::abs(model.boundaries[face.boundary].basis.signedDistance(
                 outlier.cast<double>())) < reach &&
             prism.contains(outlier.cast<double>());
    };
    const auto outliers =
        std::count_if(scene.outliers.begin(), scene.outliers.end(), is_on_it);
    return face.covered + outliers * scene.outlier_area < min_fraction * area;
  });
}

} // namespace vsa_pcl::solid
