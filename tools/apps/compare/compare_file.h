// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/meshing.h>
#include <tools/apps/compare/comparison.h>
#include <tools/apps/compare/picture.h>

namespace vsa_pcl::compare {

/// Runs RegionGrowing and this module on one file, and holds the results.
class FileComparison {
public:
  /// Reads the file and runs both methods. Errors from the reader and the options
  /// propagate to the caller.
  FileComparison(const std::string& input,
                 const cli::Arguments& arguments,
                 const std::optional<GrowingSettings>& user_settings);

  const Comparison&
  table() const
  {
    return table_;
  }

  /// Writes both labelled clouds. RegionGrowing's labels are those of its last row in
  /// the table.
  void
  saveLabels(io::OutputFile& growing,
             io::OutputFile& ours,
             const cli::Viewing& viewing) const;

  const io::Source&
  source() const
  {
    return job_.source;
  }

  /// Meshes our regions, chooses the view, and returns the panels with their captions.
  Panels
  makePanels(const cli::Arguments& arguments, const ViewOptions& requested);

private:
  cli::Job job_;
  Comparison table_;
  std::size_t grown_row_ = 0;
  std::vector<std::uint32_t> grown_labels_; ///< Counted from 1, with 0 for unassigned
  Colours grown_colours_;
};

} // namespace vsa_pcl::compare
