// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/subject.h>

#include <functional>
#include <string>

namespace vsa_pcl::compare {

/// pcl::RegionGrowing's, with its defaults.
struct GrowingSettings {
  double degrees = 30;
  bool smooth = true; ///< The angle is to the neighbour's normal, or else to the seed's
  double curvature = 0.05;
  unsigned neighbours = 30;
  Index min_size = 1;
};

/// As the options that give them.
std::string
describe(const GrowingSettings& settings);

struct Grown {
  Labels labels;      ///< Of the input's rows
  double seconds = 0; ///< With its neighbour search
};

/// The largest region comes first.
Grown
growRegions(const Subject& subject, const GrowingSettings& settings);

/// Those of a small sweep whose labels are rated highest.
GrowingSettings
sweep(const Subject& subject,
      Index min_size,
      const std::function<double(const Labels&)>& rate);

} // namespace vsa_pcl::compare
