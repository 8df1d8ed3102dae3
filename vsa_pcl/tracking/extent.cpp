// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/tracking/extent.h>

namespace vsa_pcl::tracking {
namespace {

/// An overlap is estimated at so many samples.
constexpr std::size_t probe_count = 16;
/// The cosine of 30 degrees. It allows for a sensor that turns between two scans, and
/// for the uncertain normal of a small region.
constexpr double same_cosine = 0.866;
/// The sums hold no noise, so their RMS distance from a surface is a bend or a step. Up
/// to this share of the tolerance, the segmenter may or may not see it.
constexpr double max_rms = 0.5;

/// The spacing of so many points that cover a rectangle with this covariance.
double
spacingOf(const Eigen::Matrix3d& covariance, double count)
{
  const Eigen::Vector3d sides = (12 * principalAxes(covariance).variances).cwiseSqrt();
  return std::max(std::sqrt(sides[1] * sides[2] / count), sides[2] / count);
}

} // namespace

Extent::Extent(const Primitive& surface,
               const Eigen::Vector3d& centroid,
               const Eigen::Matrix3d& covariance,
               double size,
               double tolerance,
               const Vertices& samples)
: surface_(surface)
, origin_(centroid)
, tolerance_(tolerance)
, voxel_size_(std::max(spacingOf(covariance, max_samples / 2.0), tolerance / 2))
{
  const Plane tangent = surface.tangentPlane(centroid);
  const Eigen::Matrix3d flatten =
      Eigen::Matrix3d::Identity() - tangent.normal * tangent.normal.transpose();
  sums_.add(tangent.centre - origin_,
            size / (tolerance * tolerance),
            flatten * covariance * flatten);
  addSamples(samples);
}

std::uint64_t
Extent::voxelOf(const Eigen::Vector3f& point) const
{
  constexpr int bits = 21;
  constexpr double half = 1 << (bits - 1);
  std::uint64_t voxel = 0;
  for (int axis = 0; axis < 3; ++axis)
    voxel = voxel << bits | static_cast<std::uint32_t>(std::clamp(
                                point[axis] / voxel_size_ + half, 0.0, 2 * half - 1));
  return voxel;
}

void
Extent::addSamples(const Vertices& points)
{
  const std::size_t known = samples_.size();
  for (const Eigen::Vector3d& point : points) {
    const Eigen::Vector3f own =
        (surface_.tangentPlane(point).centre - origin_).cast<float>();
    samples_.push_back({voxelOf(own), own});
  }
  const auto thinFrom = [&](std::size_t unsorted) {
    const auto by_voxel = [](const Sample& a, const Sample& b) {
      return a.voxel < b.voxel;
    };
    const auto middle = samples_.begin() + unsorted;
    std::stable_sort(middle, samples_.end(), by_voxel);
    std::inplace_merge(samples_.begin(), middle, samples_.end(), by_voxel);
    samples_.erase(std::unique(samples_.begin(),
                               samples_.end(),
                               [](const Sample& a, const Sample& b) {
                                 return a.voxel == b.voxel;
                               }),
                   samples_.end());
  };
  thinFrom(known);
  while (samples_.size() > max_samples) {
    constexpr double growth = 1.25;
    voxel_size_ *= growth;
    for (Sample& sample : samples_)
      sample.voxel = voxelOf(sample.point);
    thinFrom(0);
  }

  RunningSums spread;
  Eigen::AlignedBox3f box;
  for (const Sample& sample : samples_) {
    spread.add(sample.point.x(), sample.point.y(), sample.point.z());
    box.extend(sample.point);
  }
  // A few samples understate the spread, and the sums that of a part seen only once.
  gap_ = std::max({spacingOf(spread.moments().covariance(), samples_.size()),
                   spacingOf(sums_.covariance(), samples_.size()),
                   voxel_size_});
  box_ = {(origin_ + box.min().cast<double>()).array() - gap_,
          (origin_ + box.max().cast<double>()).array() + gap_};
}

Moments
Extent::sumsAbout(const Eigen::Vector3d& origin) const
{
  return sums_.about(origin - origin_, 1);
}

void
Extent::add(const Extent& other)
{
  const double share = other.sums_.weight / (sums_.weight + other.sums_.weight);
  tolerance_ += share * (other.tolerance_ - tolerance_);
  sums_ += other.sumsAbout(origin_);
  if (!isPlanar()) {
    if (other.area() > area() / 2)
      surface_ = other.surface_;
  }
  else if (sums_.spansPlane()) {
    const Plane fitted = sums_.plane();
    const double side = std::copysign(1.0, fitted.normal.dot(surface_.axes.col(2)));
    surface_ = Primitive(Plane{origin_ + fitted.centre, side * fitted.normal});
  }
  addSamples(other.samples());
}

double
Extent::shareOn(const Extent& other, double reach) const
{
  if (isPlanar() != other.isPlanar())
    return 0;
  const std::size_t count = std::min(probe_count, samples_.size());
  // A strip that is narrower than the noise of a plane has no normal to compare.
  const bool is_within_noise =
      isPlanar() && sums_.meanSquaredDistance(
                        Plane{other.plane().centre - origin_, other.plane().normal}) <
                        std::pow(max_rms * std::max(tolerance_, other.tolerance_), 2);
  constexpr double opposite_cosine = -0.5; // The other side of a thin wall
  const double min_cosine = is_within_noise ? opposite_cosine : same_cosine;
  double sum = 0;
  for (std::size_t probe = 0; probe < count; ++probe) {
    const Eigen::Vector3d point =
        pointOf(samples_[(2 * probe + 1) * samples_.size() / (2 * count)]);
    const Plane foot = other.surface_.tangentPlane(point);
    const double height = foot.signedDistance(point);
    if (!(std::abs(height) < reach) || other.box_.exteriorDistance(point) > reach ||
        foot.normal.dot(surface_.normalAt(point)) < min_cosine)
      continue;
    const Eigen::Vector3f query = (foot.centre - other.origin_).cast<float>();
    const auto squared_gap = static_cast<float>(other.gap_ * other.gap_);
    float nearest = std::numeric_limits<float>::max();
    for (auto sample = other.samples_.begin();
         sample != other.samples_.end() && nearest > squared_gap;
         ++sample)
      nearest = std::min(nearest, (sample->point - query).squaredNorm());
    const double beside = std::max(std::sqrt(nearest) - other.gap_, 0.0);
    const double nearness = 1 - std::sqrt(height * height + beside * beside) / reach;
    sum += nearness > 0 ? nearness * nearness : 0;
  }
  return sum / count;
}

bool
Extent::continues(const Extent& other) const
{
  const double limit = std::pow(max_rms * std::max(tolerance_, other.tolerance_), 2);
  if (!isPlanar()) {
    double squares = 0;
    for (const Sample& sample : samples_)
      squares += std::pow(other.surface_.signedDistance(pointOf(sample)), 2);
    return squares <= limit * samples_.size();
  }
  const Moments theirs = other.sumsAbout(origin_);
  const Plane common = (Moments(sums_) += theirs).plane();
  return std::max(sums_.meanSquaredDistance(common),
                  theirs.meanSquaredDistance(common)) <= limit;
}

Vertices
Extent::samples() const
{
  Vertices points;
  points.reserve(samples_.size());
  for (const Sample& sample : samples_)
    points.push_back(surface_.tangentPlane(pointOf(sample)).centre);
  return points;
}

} // namespace vsa_pcl::tracking
