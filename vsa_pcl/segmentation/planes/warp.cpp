// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/segmentation/planes/warp.h>

namespace vsa_pcl {
namespace {

/// The cosine of 5 degrees. The facets of a round part differ by more.
constexpr float parallel = 0.9962F;
/// Rough is this many times the noise, and this share of the tolerance.
constexpr double rough_in_noise = 1.3;
constexpr double rough_of_tolerance = 0.08;
/// A face lies no further from its plane than so many tolerances, as an RMS.
constexpr double most_warp = 0.9;
constexpr double least_share = 1.0 / 3;
/// The tolerance for a warped face, in its RMS distance.
constexpr double tolerance_in_warp = 3.5;

/// Beyond this, the furniture of a room would go into its walls.
constexpr double most_of_extent = 0.03;

constexpr double noticeably_more = 1.1;

double
rms(const Moments& moments)
{
  return std::sqrt(moments.principalAxes().variances[0]);
}

} // namespace

double
toleranceForWarp(const Partition<PlaneEnergy>& partition, const Scale& scale)
{
  const Labels& labels = partition.labels();
  const double tolerance = partition.energy().scale();
  std::vector<Moments> faces(partition.labelCount());
  for (Index i = 0; i < labels.size(); ++i)
    if (labels[i] != unassigned)
      faces[labels[i]].add(partition.energy().cloud().points[i].cast<double>());
  std::vector<bool> rough(faces.size());
  for (std::size_t label = 0; label < faces.size(); ++label)
    rough[label] = faces[label].weight > 0 &&
                   (scale.in_steps ||
                    rms(faces[label]) > std::max(rough_in_noise * scale.noise,
                                                 rough_of_tolerance * tolerance));

  std::vector<Border> borders =
      findBorders(partition.graph(), labels, partition.labelCount());
  std::stable_sort(borders.begin(),
                   borders.end(),
                   [](const Border& a, const Border& b) { return a.edges > b.edges; });
  DisjointSets sets(faces.size());
  Indices largest_piece(faces.size());
  for (Index label = 0; label < faces.size(); ++label)
    largest_piece[label] = partition.region(label).size;
  for (const auto& [low, high, edges] : borders) {
    const Index a = sets.find(low);
    const Index b = sets.find(high);
    if (a == b || !rough[low] || !rough[high] ||
        std::abs(partition.region(low).proxy.normal.dot(
            partition.region(high).proxy.normal)) < parallel)
      continue;
    Moments both = faces[a];
    if (rms(both += faces[b]) > most_warp * tolerance)
      continue;
    const Index face = sets.unite(a, b);
    faces[face] = both;
    largest_piece[face] = std::max(largest_piece[a], largest_piece[b]);
  }

  double points = 0;
  double squares = 0;
  for (Index label = 0; label < faces.size(); ++label)
    if (sets.find(label) == label &&
        faces[label].weight > noticeably_more * largest_piece[label]) {
      points += faces[label].weight;
      squares += faces[label].weight * std::pow(rms(faces[label]), 2);
    }
  if (points == 0 || points < least_share * labels.size())
    return 0;
  const double needed = std::min(tolerance_in_warp * std::sqrt(squares / points),
                                 most_of_extent * scale.extent);
  return needed > noticeably_more * tolerance ? needed : 0;
}

} // namespace vsa_pcl
