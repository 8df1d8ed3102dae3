// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/faces/face_cover.h>
#include <vsa_pcl/meshing/solid/owners.h>

namespace vsa_pcl::solid {
namespace {

/// The area of the primitive that is on the face.
double
shareOf(const Primitive& primitive, const FaceCover& cover)
{
  // So many hits tell it well enough. A small face needs a closer look for them.
  constexpr std::size_t enough = 32;
  constexpr std::size_t closer = 8;
  const std::vector<Surfel>& surfels = primitive.footprint.surfels;
  for (std::size_t step = 1 + surfels.size() / (2 * enough);;
       step = 1 + (step - 1) / closer) {
    double area = 0;
    std::size_t hits = 0;
    for (std::size_t i = 0; i < surfels.size(); i += step)
      if (cover.holds(primitive.frame.lift(surfels[i].at))) {
        area += step * surfels[i].area;
        ++hits;
      }
    if (hits >= enough || step == 1)
      return area;
  }
}

/// What a primitive has on a face. It is negative if they face opposite ways.
struct Claim {
  Index primitive;
  double area;
};

std::vector<Claim>
findClaims(const Model& model,
           const Face& face,
           const SupportPlanes& planes,
           const Scene& scene)
{
  const Boundary& boundary = model.boundaries[face.boundary];
  const FaceCover cover(model, face);
  std::vector<Claim> claims;
  for (const Index p : planes[boundary.plane].primitives)
    claims.push_back(
        {p,
         std::copysign(shareOf(scene.primitives[p], cover),
                       scene.primitives[p].frame.normal.dot(boundary.frame.normal))});
  return claims;
}

/// The face without a rim as wide as the tolerance, whose points its neighbours take.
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
findOwners(Model& model, const SupportPlanes& planes, const Scene& scene)
{
  std::vector<std::vector<Claim>> claims(model.faces.size());
  forEachJob(claims.size(), [&](std::size_t f) {
    claims[f] = findClaims(model, model.faces[f], planes, scene);
  });
  std::vector<double> sides(scene.primitives.size());
  for (const std::vector<Claim>& on_face : claims)
    for (const auto& [primitive, area] : on_face)
      sides[primitive] += area;

  for (std::size_t f = 0; f < claims.size(); ++f) {
    Face& face = model.faces[f];
    double best = 0;
    for (const auto& [primitive, area] : claims[f]) {
      face.covered += std::abs(area);
      if (const double own = sides[primitive] < 0 ? -area : area; own > best) {
        best = own;
        face.region = scene.primitives[primitive].region;
      }
    }
  }
}

bool
hasInventedFace(const Model& model, const Scene& scene)
{
  // Where a scan would put so many points, it puts under a quarter of them once in 100.
  constexpr double telling_points = 8;
  constexpr double least_share = 0.25;
  const double reach = std::max(scene.tolerance, scene.spacing / 2);
  return std::any_of(model.faces.begin(), model.faces.end(), [&](const Face& face) {
    const double area = innerAreaOf(model, face, scene.tolerance);
    if (area < telling_points * scene.stray_area || face.covered >= least_share * area)
      return false;
    const FaceCover cover(model, face);
    const auto is_on_it = [&](const Eigen::Vector3f& stray) {
      return std::abs(model.boundaries[face.boundary].frame.height(
                 stray.cast<double>())) < reach &&
             cover.holds(stray.cast<double>());
    };
    const auto strays =
        std::count_if(scene.strays.begin(), scene.strays.end(), is_on_it);
    return face.covered + strays * scene.stray_area < least_share * area;
  });
}

} // namespace vsa_pcl::solid
