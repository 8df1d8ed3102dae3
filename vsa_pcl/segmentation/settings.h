// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>
#include <vsa_pcl/search/search.h>
#include <vsa_pcl/segmentation/primitives/kinds.h>

#include <optional>

namespace vsa_pcl {

/// The choices of the paper's method.
struct PaperSettings {
  std::optional<double> max_error; ///< Eta. Without it, nothing is split or merged
  Indices seeds;                   ///< Rows of the input
  int seed_count = 0;              ///< The number of random seeds
  unsigned random_seed = 0;
  bool area_weights = false;  ///< Equation 6
  std::vector<float> weights; ///< The user's own, for each row of the input
  bool classical = false;     ///< Iterate flood, update and seed instead of switch
  bool split = true;
  bool merge = true;
  int max_iterations = 300;

  /// Whether the user asked for the paper's method.
  bool
  isChosen() const
  {
    return max_error || !seeds.empty() || seed_count != 0;
  }
};

class WarmStart;

/// A zero leaves the choice to the cloud.
struct Settings {
  double tolerance = 0;
  int regions = 0;
  Index min_size = 0;
  Index max_size = std::numeric_limits<std::int32_t>::max();
  /// For each row of the input, its deviation from the surface. Empty to measure it.
  std::vector<float> noise;
  bool regularize = false; ///< See regularize()
  Neighbourhood neighbourhood;
  PaperSettings paper;
  double max_tolerance = 0; ///< An upper bound on the tolerances that are chosen
  Kinds primitives = {};    ///< The kinds of surfaces that regions may have
  /// Null for none. A depth frame, a count and the paper's method do not use it.
  std::shared_ptr<const WarmStart> start = {};
};

/// Throws std::invalid_argument, with the cause, unless the settings suit the cloud.
void
validate(const Settings& settings, const Scan& scan);

} // namespace vsa_pcl
