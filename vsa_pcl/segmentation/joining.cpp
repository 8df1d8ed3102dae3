// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/segmentation/joining.h>
#include <vsa_pcl/segmentation/plane_groups.h>

namespace vsa_pcl {
namespace {

void
setSums(TilePiece& piece, const Moments& sums, const Eigen::Vector3d& origin)
{
  piece.size = sums.weight;
  piece.centroid = sums.centroid() + origin;
  piece.covariance = sums.covariance();
}

std::optional<TilePiece>
tryToMerge(const TilePiece& a, const TilePiece& b)
{
  Moments sums;
  for (const TilePiece* piece : {&a, &b})
    sums.add(piece->centroid - a.centroid, piece->size, piece->covariance);
  TilePiece both;
  setSums(both, sums, a.centroid);
  both.normal = sums.plane().normal;
  both.normal *=
      std::copysign(1.0, both.normal.dot(a.size * a.normal + b.size * b.normal));
  both.tolerance = std::max(a.tolerance, b.tolerance);
  for (const TilePiece* piece : {&a, &b})
    if (!fitsPlane(piece->centroid,
                   piece->covariance,
                   piece->tolerance,
                   {both.centroid, both.normal}))
      return std::nullopt;
  return both;
}

} // namespace

void
sumPieces(std::vector<TilePiece>& pieces,
          const std::vector<Eigen::Vector3d>& points,
          const Labels& labels)
{
  require(labels.size() == points.size(), "Each point needs a label.");
  std::vector<Moments> sums(pieces.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    if (labels[i] != unassigned) {
      // Sums about a point of the piece keep their precision at map coordinates.
      if (sums.at(labels[i]).weight == 0)
        pieces[labels[i]].centroid = points[i];
      sums[labels[i]].add(points[i] - pieces[labels[i]].centroid);
    }
  for (std::size_t p = 0; p < pieces.size(); ++p)
    if (sums[p].weight > 0)
      setSums(pieces[p], sums[p], Eigen::Vector3d(pieces[p].centroid));
}

Indices
joinPieces(std::vector<TilePiece>& pieces, std::vector<TileOverlap> overlaps)
{
  // Pieces that only meet along a crease share less of the smaller one's points.
  constexpr double min_share = 0.3;
  constexpr Index min_points = 3;
  std::stable_sort(overlaps.begin(), overlaps.end(), [](const auto& a, const auto& b) {
    return a.in_both > b.in_both;
  });
  DisjointSets sets(pieces.size());
  for (const auto& [first, second, in_both, in_first, in_second] : overlaps) {
    checkCancelled();
    if (in_both < min_points || in_both < min_share * std::min(in_first, in_second) ||
        pieces.at(first).size == 0 || pieces.at(second).size == 0)
      continue;
    const Index a = sets.find(first);
    const Index b = sets.find(second);
    if (const auto both = a == b ? std::nullopt : tryToMerge(pieces[a], pieces[b]))
      pieces[sets.unite(a, b)] = *both;
  }
  return std::move(sets).roots();
}

} // namespace vsa_pcl
