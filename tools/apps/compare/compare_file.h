// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/meshing.h>
#include <tools/apps/compare/comparison.h>
#include <tools/apps/compare/picture.h>

namespace vsa_pcl::compare {

/// Both methods on one file.
class FileComparison {
public:
  /// Reads the file and runs them. Throws what the reader and the options do.
  FileComparison(const std::string& input,
                 const cli::Arguments& arguments,
                 const std::optional<GrowingSettings>& users);

  const Comparison&
  table() const
  {
    return table_;
  }

  /// RegionGrowing's are those of the table's last row for it.
  void
  saveLabels(io::OutputFile& growing,
             io::OutputFile& ours,
             const cli::Viewing& viewing) const;

  const io::Source&
  source() const
  {
    return job_.source;
  }

  /// Meshes our regions, chooses the view, and captions all.
  Panels
  makePanels(const cli::Arguments& arguments, const ViewWishes& wishes);

private:
  cli::Job job_;
  Comparison table_;
  std::size_t grown_row_ = 0;
  std::vector<std::uint32_t> grown_labels_; ///< From 1
  Colours grown_colours_;
};

} // namespace vsa_pcl::compare
