// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/meshing/solid/acceptance.h>
#include <vsa_pcl/meshing/solid/face_regions.h>
#include <vsa_pcl/meshing/solid/match.h>
#include <vsa_pcl/meshing/solid/solid.h>

namespace vsa_pcl {
namespace {

/// For a closed object: the maximum fraction of the patches' borders that is free, the
/// minimum precision and recall of its solid, and the maximum of
/// Contacts::relativeDistance() at a vertex.
constexpr double max_free_border = 0.05;
constexpr double closed_match = 0.95;
constexpr double max_vertex_distance = 4;
/// Below this recall or this precision, the cloud encloses nothing.
constexpr double min_recall = 0.5;
constexpr double min_precision = 0.3;

constexpr const char* rounding =
    "its planes are degenerate within the precision of the arithmetic";

std::string
percent(double fraction)
{
  return std::to_string(std::lround(100 * fraction)) + "%";
}

/// Returns sentences on why the patches enclose nothing, and on what would help.
std::string
adviceFor(const Scene& scene)
{
  constexpr double thick_tolerances = 0.35; // Noise alone gives about 0.2
  constexpr double one_sided = 0.5;
  double thick = 0;
  Eigen::Vector3d mean_normal = Eigen::Vector3d::Zero();
  for (const PlanarPatch& patch : scene.patches) {
    const double fraction = patch.coverage.area / scene.area;
    thick += patch.rms_residual > thick_tolerances * patch.tolerance ? fraction : 0;
    mean_normal += fraction * patch.basis.normal;
  }
  const std::string open = " The surface method meshes open scans.";
  if (thick > 0.5)
    return " Their points fill the distance threshold: if the two sides of a thin wall "
           "were taken for one, lower it." +
           open;
  if (std::abs(mean_normal.z()) > one_sided)
    return " They were all seen from above or below, as roofs are. The building method "
           "closes a building under its roofs." +
           open;
  return " The scan lacks too much of some side." + open;
}

} // namespace

Model
requireSolid(const Scene& scene,
             const Contacts& contacts,
             double simplicity,
             const Progress& progress)
{
  const FreeBorder border = findFreeBorder(scene, contacts);
  return acceptSolid(buildSolid(scene, contacts, border, simplicity, progress),
                     scene,
                     contacts,
                     border);
}

Model
acceptSolid(std::optional<Model> solid,
            const Scene& scene,
            const Contacts& contacts,
            const FreeBorder& border)
{
  if (!solid)
    throw Failure(std::string("The solid could not be built: ") + rounding +
                  ". Try a slightly different distance threshold or simplicity, or the "
                  "surface method.");
  const Match match = findMatch(*solid, scene, contacts);
  require(match.recall >= min_recall && match.precision >= min_precision,
          "The segments enclose no solid: " + percent(border.fraction) +
              " of their borders are free, and the best solid passes through " +
              percent(match.recall) + " of their area" +
              (match.recall < min_recall ? ""
                                         : ", with only " + percent(match.precision) +
                                               " of its own near a point") +
              "." + adviceFor(scene));
  return std::move(*solid);
}

SolidDecision
findClosedObject(const Scene& scene,
                 const Contacts& contacts,
                 double simplicity,
                 const Progress& progress)
{
  if (const double free = findFreeBorder(scene, contacts).fraction;
      free > max_free_border)
    return {std::nullopt,
            "the scan is open: " + percent(free) + " of the regions' borders are free"};
  std::optional<Model> solid = buildSolid(scene, contacts, {}, simplicity, progress);
  if (!solid)
    return {std::nullopt, std::string("the solid could not be built: ") + rounding};
  const auto [recall, precision] = findMatch(*solid, scene, contacts);
  const double match = std::min(recall, precision);
  if (match < closed_match)
    return {std::nullopt,
            "the scan is no closed object: a solid would match " + percent(match) +
                " of it"};
  if (solid::hasUnsupportedFace(*solid, scene))
    return {std::nullopt, "the scan is open: a solid would have a side with no points"};
  // A spike has too little area to lower the precision.
  for (const Face& face : solid->faces)
    for (const Index vertex : face.rings[0])
      if (contacts.relativeDistance(solid->vertices[vertex]) > max_vertex_distance)
        return {std::nullopt, "a solid would have a vertex far from all points"};
  return {std::move(solid),
          "the scan is a closed object: the solid matches " + percent(match) +
              " of it"};
}

} // namespace vsa_pcl
