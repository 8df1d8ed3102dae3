// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/arguments.h>
#include <vsa_pcl/io/source.h>
#include <vsa_pcl/segmentation/settings.h>

namespace vsa_pcl::cli {

/// What a tool can work with.
enum class Surfaces { planar, any };

/// The options of every tool that segments.
std::vector<OptionGroup>
segmentOptions(Surfaces surfaces = Surfaces::any);

/// The user's choices for segmenting.
struct SegmentChoices {
  Settings settings;
  unsigned threads = 0;
  bool uses_flann = false;
  std::optional<Eigen::Vector3d> viewpoint = {};
  bool for_buildings = false;
  Sensor sensor = Sensor::automatic;
  std::optional<Eigen::Vector3d> up; ///< Of unit length
};

/// The direction of -up, of unit length, if it is given. Throws UsageError.
std::optional<Eigen::Vector3d>
parseUp(const Arguments& arguments);

/// Parses the options that can be checked before the file is read. Throws UsageError.
SegmentChoices
parseSegmentOptions(const Arguments& arguments);

/// Adds the options that refer to the file's rows or fields. Throws UsageError.
void
applyToSource(Settings& settings, const io::Source& source, const Arguments& arguments);

} // namespace vsa_pcl::cli
