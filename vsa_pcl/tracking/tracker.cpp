// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/tracking/tracker.h>

namespace vsa_pcl {
namespace {

using tracking::Extent;
using tracking::Sighting;

/// From one scan to the next, a surface may seem to move by this share of its range:
/// by the sensor's own motion if there are no poses, and else by their error.
constexpr double max_motion = 0.1;
constexpr double max_pose_error = 0.02;
/// A region and a track match only if this share of one lies on the other.
constexpr double min_overlap = 0.1;
/// A track is part of another if they overlap by this share.
constexpr double min_absorbed = 0.25;

Eigen::Isometry3d
toRigidMotion(const std::optional<Eigen::Matrix4d>& given)
{
  const Eigen::Matrix4d pose = given.value_or(Eigen::Matrix4d::Identity());
  constexpr double slack = 0.01; // Poses are often printed with few digits
  require(pose.allFinite(), "The pose is not finite.");
  require((pose.row(3) - Eigen::RowVector4d::UnitW()).norm() < slack,
          "The pose's last row is not 0, 0, 0, 1. It may be transposed.");
  const Eigen::Matrix3d turn = pose.topLeftCorner<3, 3>();
  require((turn.transpose() * turn - Eigen::Matrix3d::Identity()).norm() < slack &&
              turn.col(0).cross(turn.col(1)).dot(turn.col(2)) > 0,
          "The pose is not a rigid motion: it scales, shears or mirrors.");
  Eigen::Isometry3d motion(Eigen::Quaterniond(turn).normalized());
  motion.translation() = pose.topRightCorner<3, 1>();
  return motion;
}

/// The share of the smaller one that lies on the other.
double
overlapOf(const Extent& a, const Extent& b, double reach)
{
  if (a.box().squaredExteriorDistance(b.box()) >= reach * reach)
    return 0;
  return a.area() < b.area() ? a.shareOn(b, reach) : b.shareOn(a, reach);
}

} // namespace

double
Tracker::reachFor(const Sighting& sighting) const
{
  return 2 * sighting.extent.tolerance() +
         (hasPoses() ? max_pose_error : max_motion) * sighting.range;
}

Indices
Tracker::match(const std::vector<Sighting>& sightings) const
{
  struct Overlap {
    double area;
    Index sighting;
    Index track;
  };
  std::vector<Overlap> overlaps;
  for (Index s = 0; s < sightings.size(); ++s) {
    const Extent& seen = sightings[s].extent;
    const double reach = reachFor(sightings[s]);
    for (Index t = 0; t < tracks_.size(); ++t) {
      const Extent& known = tracks_[t].extent;
      const double share = overlapOf(seen, known, reach);
      if (share < min_overlap)
        continue;
      // What has been hidden is less likely to be here than what was just seen, unless
      // the poses put it exactly here.
      const double likelihood = (tracks_[t].last_seen + 1 == scan_number_ ? 1 : 0.5) *
                                (hasPoses() && !seen.continues(known) ? 0.1 : 1);
      overlaps.push_back(
          {likelihood * share * std::min(seen.area(), known.area()), s, t});
    }
  }
  std::stable_sort(overlaps.begin(),
                   overlaps.end(),
                   [](const Overlap& a, const Overlap& b) { return a.area > b.area; });

  Indices matches(sightings.size(), no_index);
  Indices heirs(tracks_.size(), no_index);
  for (const auto& [area, s, t] : overlaps) {
    if (matches[s] != no_index)
      continue;
    if (heirs[t] == no_index)
      heirs[t] = s;
    if (heirs[t] == s || sightings[s].extent.continues(sightings[heirs[t]].extent))
      matches[s] = t;
  }
  return matches;
}

void
Tracker::absorbLost(const std::vector<Sighting>& sightings, const Indices& matches)
{
  for (Track& lost : tracks_) {
    // Without poses, it is not known where one that was lost earlier lies now.
    if (const std::size_t age = scan_number_ - lost.last_seen;
        age == 0 || (age > 1 && !hasPoses()))
      continue;
    for (Index s = 0; s < sightings.size(); ++s) {
      const Extent& seen = sightings[s].extent;
      Extent& grown = tracks_[matches[s]].extent;
      if (overlapOf(lost.extent, seen, reachFor(sightings[s])) > min_absorbed &&
          (hasPoses() ? lost.extent.continues(grown)
                      : lost.extent.area() < seen.area())) {
        if (hasPoses())
          grown.add(lost.extent);
        lost.scans = 0; // update() then removes it
        break;
      }
    }
  }
}

std::vector<TrackId>
Tracker::update(const Scan& scan,
                const Regions& regions,
                const std::optional<Eigen::Matrix4d>& pose)
{
  require(has_poses_.value_or(pose.has_value()) == pose.has_value(),
          pose ? "This scan has a pose, but the earlier ones had none."
               : "This scan has no pose, but the earlier ones had.");
  const std::vector<Sighting> sightings =
      tracking::listSightings(scan,
                              regions,
                              pose ? std::optional(toRigidMotion(pose)) : std::nullopt,
                              scan_number_);
  has_poses_ = pose.has_value();
  start_.reset();
  if (!scan.image) // The method for depth frames takes none
    start_ = WarmStart(scan, regions).seenFrom(toRigidMotion(pose).inverse());
  ++scan_number_;

  Indices matches = match(sightings);
  std::vector<TrackId> ids;
  ids.reserve(sightings.size());
  for (Index s = 0; s < sightings.size(); ++s) {
    const Extent& seen = sightings[s].extent;
    if (matches[s] == no_index) {
      matches[s] = static_cast<Index>(tracks_.size());
      tracks_.push_back({++last_id_, seen, scan_number_});
    }
    else {
      Track& track = tracks_[matches[s]];
      const bool is_first = std::exchange(track.last_seen, scan_number_) < scan_number_;
      track.scans += is_first ? 1 : 0;
      if (is_first && !pose)
        track.extent = seen;
      else
        track.extent.add(seen);
    }
    ids.push_back(tracks_[matches[s]].id);
  }
  absorbLost(sightings, matches);
  const auto is_gone = [&](const Track& track) {
    return track.scans == 0 || (scan_number_ - track.last_seen > memory &&
                                (!pose || track.scans < confirmation));
  };
  tracks_.erase(std::remove_if(tracks_.begin(), tracks_.end(), is_gone), tracks_.end());
  return ids;
}

std::shared_ptr<const WarmStart>
Tracker::startFor(const std::optional<Eigen::Matrix4d>& pose) const
{
  const Eigen::Isometry3d motion = toRigidMotion(pose);
  return start_ ? std::make_shared<const WarmStart>(start_->seenFrom(motion)) : nullptr;
}

void
Tracker::reset()
{
  start_.reset();
  tracks_.clear();
  has_poses_.reset();
}

PlaneMap
Tracker::map() const
{
  require(has_poses_.value_or(true), "A map needs a pose with each scan.");
  PlaneMap map;
  std::vector<double> tolerances;
  for (const Track& track : tracks_) {
    if (!track.extent.isPlanar())
      continue;
    const Vertices samples = track.extent.samples();
    map.points.insert(map.points.end(), samples.begin(), samples.end());
    map.normals.resize(map.points.size(), track.extent.plane().normal.cast<float>());
    map.labels.resize(map.points.size(), static_cast<Label>(map.ids.size()));
    map.ids.push_back(track.id);
    map.planes.push_back(track.extent.plane());
    map.scans.push_back(track.scans);
    tolerances.push_back(track.extent.tolerance());
  }
  if (!tolerances.empty())
    map.tolerance = quantile(tolerances, 0.5, [](double value) { return value; });
  return map;
}

} // namespace vsa_pcl
