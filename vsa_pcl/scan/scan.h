// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/scan/image.h>
#include <vsa_pcl/scan/scale.h>
#include <vsa_pcl/scan/view.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// From where a scan was seen.
struct Viewpoint {
  Eigen::Vector3d position = Eigen::Vector3d::Zero(); ///< About the scan's origin
  /// It was seen from many places above. The position is one of them, or only the zero
  /// of a map.
  bool is_sky = false;
  bool sees_all = false; ///< It is the eye of a depth frame, so nothing is hidden
  std::vector<Station> stations = {}; ///< About the origin, if it was seen from several
  /// The unit vector about which a lidar would have spun there.
  Eigen::Vector3d axis = Eigen::Vector3d::UnitZ();
  bool sees_rings = false; ///< The points lie in its rings about that axis

  /// From where a row of the input was seen.
  Eigen::Vector3d
  positionFor(std::size_t row) const;
};

/// What was made of a cloud's classes.
struct ClassSelection {
  std::shared_ptr<const Classification> classification; ///< Null if there are none
  ClassChoice choice;                                   ///< As used
  std::size_t excluded = 0; ///< The number of valid points that it leaves out
  /// The excluded points that tell the height of the ground, about the scan's origin.
  Points ground;
};

/// A cloud made ready for all stages. It needs nothing of its input any more.
///
/// Its *sites* are the distinct valid positions, in Morton order, of space or of a
/// depth frame's image: sites that are close in the list are close in space. Its
/// *entries* are the valid rows of the input: the first row on each site, under that
/// site's number, and then the repeats.
struct Scan {
  std::size_t row_count = 0;
  /// Zero, but along the axes on which the cloud is far from there. Taking it from
  /// floats loses nothing.
  Eigen::Vector3d origin = Eigen::Vector3d::Zero();
  double z_scale = 1; ///< What the input's z was multiplied by
  ClassSelection classes;
  BoxTree tree;  ///< Of the sites, about the origin
  Indices rows;  ///< For each site, the first row of the input that lies on it
  Edges repeats; ///< A site and one of its further rows, ascending
  /// For each entry, of unit length or zero. Empty if the input has none.
  Normals normals;
  Scale scale;
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ(); ///< Of unit length
  bool has_up = false;                           ///< The user gave it
  Sensor sensor = Sensor::none; ///< As given or recognised, and never `automatic`
  /// Sentences for the user, if the points don't fit the sensor that was given, or have
  /// lost their precision.
  std::string warning;
  Viewpoint viewpoint;
  std::optional<Image> image; ///< If it is a depth frame

  const Points&
  sites() const
  {
    return tree.points();
  }

  Index
  entryCount() const
  {
    return static_cast<Index>(rows.size() + repeats.size());
  }

  Index
  siteOf(Index entry) const
  {
    return entry < rows.size() ? entry : repeats[entry - rows.size()].first;
  }

  Index
  rowOf(Index entry) const
  {
    return entry < rows.size() ? rows[entry] : repeats[entry - rows.size()].second;
  }

  /// Whether the entry stands in a depth frame for a pixel that saw nothing.
  bool
  isMiss(Index entry) const
  {
    return image && siteOf(entry) >= image->pixelCount();
  }

  /// About the origin.
  Eigen::Vector3d
  pointOf(Index entry) const
  {
    return sites()[siteOf(entry)].cast<double>();
  }

  /// Zero if none is given.
  Eigen::Vector3f
  normalOf(Index entry) const
  {
    return normals.empty() ? Eigen::Vector3f::Zero() : normals[entry];
  }

  /// For each site, all its entries, by ascending row.
  Lists
  entriesOfSites() const;

  /// For each row its entry, or no_index if it is not valid.
  Indices
  entriesOfRows() const;
};

/// Sorts and measures a cloud. With no grid, the sites don't depend on the order of its
/// rows. Throws std::invalid_argument if its parts don't fit each other.
Scan
makeScan(const ScanView& input);

/// The scan of the buildings' class alone, if this one has that class among others and
/// the user has chosen no classes.
std::optional<Scan>
keepBuildingClass(const Scan& scan);

} // namespace vsa_pcl
