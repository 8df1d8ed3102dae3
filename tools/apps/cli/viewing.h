// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/arguments.h>
#include <vsa_pcl/io/source.h>

#include <pcl/segmentation/impl/vsa_colours.h>

// What it takes for pcl_viewer to show an output.

namespace vsa_pcl::cli {

using pcl::vsa::detail::Colours;

/// The user's -paint and -origin.
class Viewing {
public:
  static OptionGroup
  options();

  /// Throws UsageError.
  explicit Viewing(const Arguments& arguments);

  /// What is taken from the coordinates that are written, if anything is.
  std::optional<Eigen::Vector3d>
  origin(const io::Source& source) const;

  bool
  adapts() const
  {
    return paint_ || shift_;
  }

  bool
  paints() const
  {
    return paint_;
  }

  /// The table to write in place of the scan's, if an option asks for another. If it
  /// paints, there is a colour for each row.
  std::optional<io::Table>
  adapt(const io::Source& source, const Colours& colours) const;

  /// The command that shows a labelled cloud, or what has to change first.
  std::string
  cloudAdvice(const std::filesystem::path& path,
              const io::Source& source,
              bool has_unassigned) const;

  /// The same for a mesh.
  std::string
  meshAdvice(const std::filesystem::path& path,
             const io::Source& source,
             const Eigen::Vector3d& up) const;

private:
  bool paint_;
  bool shift_;
  std::optional<Eigen::Vector3d> given_origin_;
};

} // namespace vsa_pcl::cli
