// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/job.h>
#include <tools/io/output_file.h>

#include <list>

namespace vsa_pcl::cli {

/// The files that a run writes. They are opened before the long work, so that a bad
/// path is found early, and get their names only when all of them are complete. An
/// interruption removes them. There is one of these at a time.
class Outputs {
public:
  explicit Outputs(std::filesystem::path input);
  ~Outputs();

  /// Throws io::FileError if it can't be written, and UsageError if it is the input or
  /// an output already.
  io::OutputFile&
  add(const std::filesystem::path& path);

  /// The same for a labelled cloud. Another extension than .pcd or .ply is a
  /// UsageError.
  io::OutputFile&
  addCloud(const std::filesystem::path& path);

  /// Gives the files their names, and says so.
  void
  commit();

private:
  std::filesystem::path input_;
  std::list<io::OutputFile> files_;
};

/// Writes the job's labelled cloud, and tells the user if a field had to make way.
void
writeLabels(io::OutputFile& file, const Job& job);

} // namespace vsa_pcl::cli
