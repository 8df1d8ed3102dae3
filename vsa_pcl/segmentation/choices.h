// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

#include <sstream>

namespace vsa_pcl {

/// What was chosen for a cloud, or given, as settings that hold everywhere. With them,
/// clouds of one kind are all segmented to the same standard.
struct Choices {
  Sensor sensor = Sensor::automatic;
  double tolerance = 0; ///< The usual one, or 0 if there was no limit
  Index min_size = 0;

  /// As the tools' options.
  std::string
  toText() const
  {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << "-sensor " << nameOf(sensor);
    if (tolerance > 0)
      text << " -tolerance " << tolerance;
    if (min_size > 0)
      text << " -min_size " << min_size;
    return text.str();
  }
};

inline Choices
choicesOf(const Scan& scan, const Regions& regions)
{
  return {
      scan.sensor, regions.limit > 0 ? usualTolerance(regions) : 0, regions.min_size};
}

} // namespace vsa_pcl
