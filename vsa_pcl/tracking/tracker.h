// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/warm_start.h>
#include <vsa_pcl/tracking/sightings.h>

namespace vsa_pcl {

/// Ids count from 1.
using TrackId = std::uint32_t;

/// The planes that a tracker has seen with poses, by ascending id.
struct PlaneMap {
  std::vector<TrackId> ids;
  std::vector<Plane> planes;
  Indices scans; ///< In how many each was seen

  // The extents of the planes, as a labelled cloud that mesh() takes.
  Vertices points;
  Normals normals;
  Labels labels;
  double tolerance = 0; ///< That of a typical plane
};

/// Matches the regions of scan after scan to tracks, by their surfaces and their
/// overlap. It does no odometry.
class Tracker {
public:
  /// A track is forgotten when it has been hidden for so many scans, unless it has
  /// become part of the map.
  static constexpr std::size_t memory = 150;
  /// With poses, a track that was seen in so many scans is kept for good.
  static constexpr Index confirmation = 3;

  /// Returns the id of each region. Pieces of what was one region share its id. The
  /// regions are segment()'s, and the pose takes the scan's points to the map. Throws
  /// std::invalid_argument, and changes nothing, if the pose is no rigid motion, or if
  /// only some scans have one.
  std::vector<TrackId>
  update(const Scan& scan,
         const Regions& regions,
         const std::optional<Eigen::Matrix4d>& pose);

  /// The last scan's regions, as Settings::start for a scan with this pose. It is null
  /// if there is none. Throws std::invalid_argument if the pose is no rigid motion.
  std::shared_ptr<const WarmStart>
  startFor(const std::optional<Eigen::Matrix4d>& pose) const;

  /// Forgets all tracks. Their ids are not used again.
  void
  reset();

  /// Throws std::invalid_argument if the scans had no poses.
  PlaneMap
  map() const;

private:
  struct Track {
    TrackId id;
    /// All that was seen of it or, without poses, what was seen last.
    tracking::Extent extent;
    std::size_t last_seen;
    Index scans = 1;
  };

  bool
  hasPoses() const
  {
    return has_poses_.value_or(false);
  }

  double
  reachFor(const tracking::Sighting& sighting) const;

  /// For each sighting, the position of its track or no_index.
  Indices
  match(const std::vector<tracking::Sighting>& sightings) const;

  /// Joins each track that is not seen to the one that has grown over it.
  void
  absorbLost(const std::vector<tracking::Sighting>& sightings, const Indices& matches);

  std::vector<Track> tracks_; ///< By ascending id
  std::size_t scan_number_ = 0;
  TrackId last_id_ = 0;
  std::optional<bool> has_poses_;
  std::optional<WarmStart> start_; ///< For points in the map's frame
};

} // namespace vsa_pcl
