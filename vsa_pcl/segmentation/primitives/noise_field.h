// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl::primitives {

/// The noise of a scan at each place, apart from the curvature of its surface.
///
/// The planar stage takes the sag of a facet for noise, which makes that up to four
/// times too large on a curved surface. Here it is measured about a quadric through
/// each planar region.
class NoiseField {
public:
  /// It describes some sites that lie close together.
  struct Block {
    double weight = 0; ///< The inverse of the noise
    /// The measured variance over that of the noise. It is near 0 on a clean cloud,
    /// where the noise is only a lower bound, and otherwise 1.
    double variance = 0;
    double planar_spread =
        1; ///< What the planar stage took for noise, in units of this
    double spacing = 0;
  };

  /// The labels are those of the sites.
  NoiseField(const Scan& scan,
             const Labels& labels,
             const Regions& regions,
             const Settings& settings);

  const Block&
  operator[](Index site) const
  {
    return blocks_[numbers_[site]];
  }

  /// The share of the noise's variance that close sites have in common.
  double
  sharedShare() const
  {
    return shared_share_;
  }

private:
  std::vector<Block> blocks_;
  Indices numbers_; ///< Of each site's block
  double shared_share_ = 0;
};

} // namespace vsa_pcl::primitives
