// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/survey.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// Finds what lies beside the regions' borders.
class Contacts {
public:
  /// The survey must outlive this.
  explicit Contacts(const Survey& survey);
  Contacts(const Contacts&) = delete;
  Contacts&
  operator=(const Contacts&) = delete;

  /// How far a spot on a border may be from the surface that it joins.
  double
  reachOf(const Spot& spot) const;

  /// The other regions within reach of a spot of this one. Points that are in none
  /// count as no_index.
  Indices
  find(Index region, const Spot& spot) const;

  /// Whether a point is within reach of the scan, where the spacing is the usual one.
  bool
  isNear(const Eigen::Vector3d& point) const;

private:
  Points
  collect();

  const Survey& survey_;
  Indices regions_;
  Points points_;
  BoxTree tree_;
};

/// Where the scan ends.
struct FreeBorder {
  struct Place {
    Eigen::Vector3d at;
    Eigen::Vector3d normal; ///< Of its region
    /// Away from its region, and as long as its share of the border
    Eigen::Vector3d outward;
  };

  std::vector<Place> places;
  double share = 0; ///< Of the length of all the regions' borders
};

FreeBorder
findFreeBorder(const Survey& survey, const Contacts& contacts);

} // namespace vsa_pcl
