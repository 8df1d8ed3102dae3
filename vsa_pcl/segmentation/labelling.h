// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl {

/// What a method has found, with its regions in any order and some of them empty.
struct Labelling {
  Labels labels;             ///< For each row of the input
  std::vector<Plane> planes; ///< For each label, facing either way
  std::vector<Border> borders;
  Normals estimated_normals;   ///< For each row, or empty if none was missing
  std::vector<double> weights; ///< For each row, or empty for unit weights
  bool signed_normals = false; ///< Whether the method heeded the signs of the normals
  std::vector<double> energies;
  double tolerance = 0;
  Index min_size = 1;
};

/// Measures the regions, turns their planes the right way, drops those of the wrong
/// size and numbers the rest, largest first.
Segmentation
summarise(Labelling labelling, const CloudView& input, const Settings& settings);

} // namespace vsa_pcl
