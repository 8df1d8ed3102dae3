// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/meshing/solid/match.h>
#include <vsa_pcl/meshing/solid/solid.h>
#include <vsa_pcl/meshing/solid/verdict.h>

namespace vsa_pcl {
namespace {

/// A closed object has at most this share of its primitives' borders free, and its
/// solid and its primitives match to at least this share.
constexpr double most_free_border = 0.05;
constexpr double closed_match = 0.95;
/// Below these shares of Match, the cloud encloses nothing.
constexpr double least_explained = 0.5;
constexpr double least_seen = 0.3;

std::string
percent(double share)
{
  return std::to_string(std::lround(100 * share)) + "%";
}

} // namespace

Model
requireSolid(const Scene& scene, const Contacts& contacts, double simplicity)
{
  const FreeBorder border = findFreeBorder(scene, contacts);
  Model solid = buildSolid(scene, contacts, border, simplicity);
  const Match match = findMatch(solid, scene, contacts);
  require(
      match.explained >= least_explained && match.seen >= least_seen,
      "The segments enclose no solid: " + percent(border.share) +
          " of their borders are free, and the best solid passes through " +
          percent(match.explained) + " of their area" +
          (match.explained < least_explained
               ? ""
               : ", with only " + percent(match.seen) + " of its own near a point") +
          ". The surface method meshes open scans. If the two sides of a thin wall "
          "were taken for one, lower the distance threshold.");
  return solid;
}

Verdict
findClosedObject(const Scene& scene, const Contacts& contacts, double simplicity)
{
  if (const double free = findFreeBorder(scene, contacts).share;
      free > most_free_border)
    return {std::nullopt,
            "the scan is open: " + percent(free) + " of the regions' borders are free"};
  Model solid = buildSolid(scene, contacts, {}, simplicity);
  const auto [explained, seen] = findMatch(solid, scene, contacts);
  const double match = std::min(explained, seen);
  const auto is_unseen = [](const Face& face) { return face.region == unassigned; };
  if (match < closed_match ||
      std::any_of(solid.faces.begin(), solid.faces.end(), is_unseen))
    return {std::nullopt,
            "the scan is no closed object: a solid would match " + percent(match) +
                " of it"};
  return {std::move(solid),
          "the scan is a closed object: the solid matches " + percent(match) +
              " of it"};
}

} // namespace vsa_pcl
