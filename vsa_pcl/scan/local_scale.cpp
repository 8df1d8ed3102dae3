// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/local_scale.h>
#include <vsa_pcl/scan/residuals.h>
#include <vsa_pcl/search/batch_search.h>

#include <memory>

namespace vsa_pcl {
namespace {

/// One point in so many is a probe, and each hears so many others.
constexpr std::size_t probe_stride = 64;
constexpr std::size_t voters = 28;

/// A noise and its weight.
using Vote = std::pair<float, float>;

/// A few weighted values.
class Ballot {
public:
  void
  add(float value, float weight = 1)
  {
    values_[size_] = value;
    weights_[size_++] = weight;
    total_ += weight;
  }

  /// The largest value that has no more than this share of the weight below it, or zero
  /// if there is no weight. Comparing all pairs vectorizes, and is faster than a sort.
  float
  quantile(float share) const
  {
    Values below{};
    withWideVectors([&] {
      for (std::size_t other = 0; other < size_; ++other)
        for (std::size_t own = 0; own < below.size(); ++own) {
          const float weight = weights_[other];
          below[own] += values_[other] < values_[own] ? weight : 0;
        }
    });
    float largest = 0;
    for (std::size_t own = 0; own < size_; ++own)
      largest = std::max(largest, below[own] < share * total_ ? values_[own] : 0);
    return largest;
  }

private:
  using Values = std::array<float, 32>;
  static_assert(voters + 2 <= Values().size());

  Values values_{};
  Values weights_{};
  std::size_t size_ = 0;
  float total_ = 0;
};

/// Every so many points of the cloud, each with the scale around it.
class Probes {
public:
  /// The result for a wider area votes too, and decides where the others weigh little.
  Probes(Points places, const Buffer<Vote>& votes, Index stride)
  : tree_(std::move(places))
  , nearest_(findNearest(tree_, allIndices(votes.size()), voters))
  , scales_(votes.size())
  , stride_(stride)
  {
    constexpr Index thinning = 8;
    constexpr float wider_votes = 4;
    const Indices kept = everyNth(votes.size(), thinning);
    const auto wider = votes.size() > voters
                           ? std::make_unique<Probes>(gather(tree_.points(), kept),
                                                      gather(votes, kept),
                                                      thinning)
                           : nullptr;
    // A little below the median, since creases only ever add to the residuals.
    constexpr float share = 0.4F;
    constexpr std::size_t probes_per_job = 256;
    const Buffer<float> areas = measureAreas();
    forEachIndex(votes.size(), probes_per_job, [&](Index probe) {
      Ballot noises;
      Ballot near_areas;
      noises.add(votes[probe].first, votes[probe].second);
      for (const Index other : nearest_[probe]) {
        noises.add(votes[other].first, votes[other].second);
        near_areas.add(areas[other]);
      }
      if (const float noise = wider ? wider->at(probe, tree_.points()[probe]).noise : 0;
          noise > 0)
        noises.add(noise, wider_votes);
      // By the median, a sheet of stray points gets the spacing of the surfaces around
      // it.
      scales_[probe] = {noises.quantile(share), std::sqrt(near_areas.quantile(0.5F))};
    });
  }

  /// At the probe that is nearest to a point, which has this place in the cloud.
  const LocalScale&
  at(Index place, const Eigen::Vector3f& point) const
  {
    const auto distance = [&](Index probe) {
      return (tree_.points()[probe] - point).squaredNorm();
    };
    Index best = place / stride_;
    // The curve may have jumped.
    if (best + 1 < scales_.size() && distance(best + 1) < distance(best))
      ++best;
    if (const IndexRange near = nearest_[best];
        !near.empty() && distance(best) > squaredReach(best, 1))
      for (const Index other : near)
        best = distance(other) < distance(best) ? other : best;
    return scales_[best];
  }

private:
  float
  squaredReach(Index probe, std::size_t count) const
  {
    return (tree_.points()[nearest_[probe][count - 1]] - tree_.points()[probe])
        .squaredNorm();
  }

  /// For each probe, the area of a point there. It comes from a disc that holds a few
  /// probes, and so is wider than scan lines are apart.
  Buffer<float>
  measureAreas() const
  {
    constexpr std::size_t in_disc = 6;
    Buffer<float> areas(scales_.size());
    for (Index probe = 0; probe < areas.size(); ++probe)
      if (const std::size_t count = std::min(nearest_[probe].size(), in_disc);
          count > 0)
        areas[probe] = static_cast<float>(EIGEN_PI) * squaredReach(probe, count) /
                       (count * stride_);
    return areas;
  }

  BoxTree tree_;
  Lists nearest_;
  Buffer<LocalScale> scales_;
  Index stride_;
};

} // namespace

Buffer<LocalScale>
measureLocalScale(const Points& points,
                  const Leaves& leaves,
                  const LeafGraph& links,
                  const Quantization& quantization,
                  const Clusters& clusters)
{
  const Buffer<Residual> residuals = measureResiduals(points, leaves, clusters);
  const auto leastNoise = [&](Index leaf) {
    // A surface may lie on one level of quantized depth, and then shows no error.
    constexpr double of_quantum = 0.45;
    const Eigen::Vector3d& normal = clusters.list[clusters.of_leaf[leaf]].plane.normal;
    const double facing = std::abs(normal.dot(quantization.direction.cast<double>()));
    return std::max<float>(Leaf::least_noise * leaves[leaf].step,
                           of_quantum * facing * quantization.quanta[leaf]);
  };
  const Index stride = std::clamp<std::size_t>(points.size() / voters, 1, probe_stride);
  const Indices probed = everyNth(points.size(), stride);
  Buffer<Vote> votes(probed.size());
  for (Index probe = 0, leaf = 0; probe < probed.size(); ++probe) {
    while (leaves[leaf].end() <= probed[probe])
      ++leaf;
    votes[probe] = {std::max(residuals[leaf].noise, leastNoise(leaf)),
                    residuals[leaf].trust};
  }
  const Probes probes(gather(points, probed), votes, stride);
  Buffer<LocalScale> scales(leaves.size());
  forEachIndex(leaves.size(), [&](Index n) {
    const Leaf& leaf = leaves[n];
    scales[n] = probes.at(leaf.first, leaf.centroid);
    float& noise = scales[n].noise;
    const float trust = residuals[n].trust * residuals[n].trust;
    noise += trust * (std::max(residuals[n].with_warp, leastNoise(n)) - noise);
    if (noise == 0 || quantization.quanta[n] > 0)
      noise = std::max(noise, leastNoise(n));
    // The ground around a lidar is seen at a slant, which hides most of the error in
    // range. It shows in the width of a scan line on a small thing nearby.
    constexpr float most_hidden = 4;
    if (links.patterns[n] != Pattern::even && leaf.isLine())
      noise +=
          (1 - trust) * std::clamp(std::sqrt(std::abs(widthShare(leaf.covariance)) *
                                             leaf.covariance.trace()) -
                                       noise,
                                   0.0F,
                                   (most_hidden - 1) * noise);
  });
  return scales;
}

} // namespace vsa_pcl
