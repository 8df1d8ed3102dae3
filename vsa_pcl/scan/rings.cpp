// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/radix_sort.h>
#include <vsa_pcl/geometry/upright.h>
#include <vsa_pcl/scan/rings.h>

#include <array>

namespace vsa_pcl {
namespace {

constexpr auto pi = static_cast<float>(EIGEN_PI);
/// Of the sine of elevation: about 0.06 degrees, a few of which part the densest rings.
constexpr int bin_count = 2048;
/// A whole turn, in the units of azimuth.
constexpr int turn_bits = 16;
constexpr int turn = 1 << turn_bits;

/// A surface that the rays graze spreads their points, but a longer step than so many
/// times that on one which faces them leads to another surface.
constexpr float most_stretch = 12;
/// The ring on the other side may be this many times as far as the nearer one.
constexpr float uneven_rings = 2.5F;

struct Elevations {
  Indices ring_of; ///< Each bin
  Index ring_count = 0;
};

Index
binOf(const Eigen::Vector3f& ray, const Eigen::Vector3f& axis)
{
  return std::clamp(static_cast<int>((ray.normalized().dot(axis) + 1) * bin_count / 2),
                    0,
                    bin_count - 1);
}

/// A ring is a narrow peak in the histogram of elevations.
std::optional<Elevations>
findPeaks(const Indices& bins)
{
  constexpr double least_share = 0.02; // Of the fullest bin
  constexpr double in_peaks = 0.95;
  constexpr int widest_peak = 4;
  constexpr std::size_t least_rings = 4;
  std::array<Index, bin_count + 1> counts{};
  for (const Index bin : bins)
    ++counts[bin];
  const double least = least_share * *std::max_element(counts.begin(), counts.end());
  std::vector<int> peaks;
  double held = 0;
  for (int first = 0, last = 0; first < bin_count; first = ++last) {
    while (counts[last] > least)
      ++last;
    if (last > first && last - first <= widest_peak) {
      peaks.push_back((first + last) / 2);
      held +=
          std::accumulate(&counts[std::max(first - 1, 0)], &counts[last], counts[last]);
    }
  }
  if (peaks.size() < least_rings || held < in_peaks * bins.size())
    return std::nullopt;
  Elevations elevations{Indices(bin_count), static_cast<Index>(peaks.size())};
  for (int bin = 0, ring = 0; bin < bin_count; ++bin) {
    if (ring + 1U < peaks.size() && 2 * bin > peaks[ring] + peaks[ring + 1])
      ++ring;
    elevations.ring_of[bin] = ring;
  }
  return elevations;
}

/// The points by ring, and in each by azimuth.
class Rings {
public:
  Rings(const Points& points,
        const Eigen::Vector3f& eye,
        const Eigen::Matrix3f& upright,
        const Indices& bins,
        const Elevations& elevations)
  : points_(points)
  , eye_(eye)
  , keys_(uninitialized<std::uint64_t>(points.size()))
  , starts_(elevations.ring_count + 1)
  , places_(points.size())
  {
    forEachIndex(points.size(), [&](Index i) {
      const Eigen::Vector3f ray = upright * (points[i] - eye);
      const auto azimuth =
          static_cast<Index>((std::atan2(ray.y(), ray.x()) / pi + 1) * turn / 2) % turn;
      keys_[i] = std::uint64_t{elevations.ring_of[bins[i]] * turn + azimuth} << 32U | i;
    });
    radixSort(keys_, 32, turn_bits + 1 + std::ilogb(elevations.ring_count));
    for (Index place = 0; place < keys_.size(); ++place) {
      places_[pointAt(place)] = place;
      ++starts_[ringAt(place) + 1];
    }
    step_ = 2 * pi / *std::max_element(starts_.begin(), starts_.end());
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  /// Takes the next point before or after, whichever is nearer.
  void
  addAlong(Index point, unsigned count, float thickness, Indices& near) const
  {
    const Index ring = ringAt(places_[point]);
    const float longest =
        most_stretch * step_ * (points_[point] - eye_).norm() + thickness;
    std::array<Index, 2> ends{places_[point], places_[point]};
    for (Index left = std::min(count, starts_[ring + 1] - starts_[ring] - 1); left > 0;
         --left) {
      const std::array<Index, 2> next{before(ends[0], ring), after(ends[1], ring)};
      const std::size_t side = distance(point, next[1]) < distance(point, next[0]);
      if (distance(pointAt(ends[side]), next[side]) > longest)
        return;
      ends[side] = next[side];
      near.push_back(pointAt(next[side]));
    }
  }

  void
  addAcross(Index point, float thickness, Indices& near) const
  {
    const auto [first, second] = std::minmax(
        {findAcross(point, -1, thickness), findAcross(point, 1, thickness)});
    if (first.second != no_index)
      near.push_back(first.second);
    if (second.second != no_index && second.first < uneven_rings * first.first)
      near.push_back(second.second);
  }

private:
  Index
  pointAt(Index place) const
  {
    return static_cast<Index>(keys_[place]);
  }

  Index
  ringAt(Index place) const
  {
    return static_cast<Index>(keys_[place] >> (32U + turn_bits));
  }

  Index
  before(Index place, Index ring) const
  {
    return (place == starts_[ring] ? starts_[ring + 1] : place) - 1;
  }

  Index
  after(Index place, Index ring) const
  {
    return place + 1 == starts_[ring + 1] ? starts_[ring] : place + 1;
  }

  float
  distance(Index point, Index place) const
  {
    return (points_[pointAt(place)] - points_[point]).norm();
  }

  /// The point at the same azimuth in the next ring that way, and its distance.
  std::pair<float, Index>
  findAcross(Index point, int way, float thickness) const
  {
    constexpr float along_ray = 0.997F; // A cosine: such a step is a silhouette's
    const Eigen::Vector3f ray = points_[point] - eye_;
    std::uint64_t key = keys_[places_[point]];
    for (Index ring = ringAt(places_[point]) + way; ring < starts_.size() - 1;
         ring += way) {
      key += way * (std::int64_t{turn} << 32U);
      const auto first = keys_.begin() + starts_[ring];
      const auto last = keys_.begin() + starts_[ring + 1];
      const auto found = std::lower_bound(first, last, key);
      Index place = (found == last ? first : found) - keys_.begin();
      if (distance(point, before(place, ring)) < distance(point, place))
        place = before(place, ring);
      const float length = distance(point, place);
      if (length <= thickness)
        continue;
      const Eigen::Vector3f step = points_[pointAt(place)] - points_[point];
      const auto turned =
          static_cast<std::int16_t>((keys_[place] >> 32U) - (key >> 32U));
      if (std::abs(turned) * 2 * pi / turn < most_stretch * step_ &&
          std::abs(step.dot(ray)) < along_ray * length * ray.norm())
        return {length, pointAt(place)};
      break;
    }
    return {std::numeric_limits<float>::infinity(), no_index};
  }

  const Points& points_;
  Eigen::Vector3f eye_;
  Buffer<std::uint64_t> keys_; ///< A ring, an azimuth and a point
  Indices starts_;             ///< Of each ring's keys
  Indices places_;             ///< Of each point's key
  float step_ = 0;             ///< The angle between two points of the fullest ring
};

} // namespace

bool
lieInRings(const Points& points,
           const Eigen::Vector3f& eye,
           const Eigen::Vector3d& axis)
{
  constexpr std::size_t ring_probes = 4096;
  if (points.size() < ring_probes)
    return false;
  Indices bins(ring_probes);
  for (std::size_t n = 0; n < ring_probes; ++n)
    bins[n] = binOf(points[n * points.size() / ring_probes] - eye, axis.cast<float>());
  return findPeaks(bins).has_value();
}

std::optional<Lists>
findRingNeighbours(const Points& points,
                   const Eigen::Vector3f& eye,
                   const Eigen::Vector3d& axis,
                   unsigned count,
                   float thickness)
{
  Indices bins(points.size());
  forEachIndex(points.size(),
               [&](Index i) { bins[i] = binOf(points[i] - eye, axis.cast<float>()); });
  const std::optional<Elevations> elevations = findPeaks(bins);
  if (!elevations)
    return std::nullopt;
  const Rings rings(points, eye, turnUpright(axis).cast<float>(), bins, *elevations);
  return collectLists(points.size(), [&](Index point, Indices& near) {
    rings.addAlong(point, count, thickness, near);
    rings.addAcross(point, thickness, near);
  });
}

} // namespace vsa_pcl
