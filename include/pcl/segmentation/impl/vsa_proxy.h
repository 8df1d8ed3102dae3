// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/segmentation.h>

#include <pcl/segmentation/vsa_types.h>

namespace pcl::vsa::detail {

inline Proxy
toProxy(const vsa_pcl::RegionSummary& region)
{
  return {region.plane.normal,
          region.plane.offset(),
          region.centroid,
          region.size,
          region.l21_error,
          region.mean_squared_error,
          region.max_distance};
}

} // namespace pcl::vsa::detail
