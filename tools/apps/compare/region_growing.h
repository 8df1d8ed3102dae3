// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/subject.h>

#include <functional>
#include <string>

namespace vsa_pcl::compare {

/// The settings of pcl::RegionGrowing, with its defaults.
struct GrowingSettings {
  double degrees = 30;
  /// Whether the angle is measured to the neighbour's normal or to the seed's.
  bool smooth = true;
  double curvature = 0.05;
  unsigned neighbours = 30;
  Index min_size = 1;
};

/// Returns the settings as command-line options.
std::string
describe(const GrowingSettings& settings);

struct Grown {
  Labels labels;      ///< The label of each row of the input
  double seconds = 0; ///< Including the neighbour search
};

/// Runs pcl::RegionGrowing. The regions are numbered by descending size.
Grown
growRegions(const Subject& subject, const GrowingSettings& settings);

/// Returns the settings, from a small grid search, whose labels `rate` scores highest.
GrowingSettings
tuneSettings(const Subject& subject,
             Index min_size,
             const std::function<double(const Labels&)>& rate);

} // namespace vsa_pcl::compare
