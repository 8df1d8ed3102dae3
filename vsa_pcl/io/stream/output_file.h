// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/file_error.h>

#include <filesystem>
#include <fstream>

namespace vsa_pcl::io {

/// A file that appears whole or not at all. It is written under a temporary name in its
/// folder, and an earlier file at the path stays as it is until commit().
class OutputFile {
public:
  /// Throws FileError if no file can be written at the path.
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile&
  operator=(const OutputFile&) = delete;

  /// Removes the temporary file, unless it was committed.
  ~OutputFile();

  const std::filesystem::path&
  path() const
  {
    return path_;
  }

  /// Returns the temporary file's path, so that a signal handler can remove the file.
  const std::filesystem::path&
  temporaryPath() const
  {
    return temporary_;
  }

  /// Returns the stream, which is binary and uses the classic locale.
  std::ostream&
  stream()
  {
    return stream_;
  }

  /// Flushes, and throws FileError if any write failed. It may be called again.
  void
  close();

  /// Closes the file and gives it its name. Throws FileError if either fails.
  void
  commit();

private:
  std::filesystem::path path_;
  std::filesystem::path target_; ///< The path with its links followed
  std::filesystem::path temporary_;
  std::ofstream stream_;
  bool committed_ = false;
};

/// Writes a number's bytes as they are in memory.
template <typename T>
void
writeBinary(std::ostream& stream, T value)
{
  stream.write(reinterpret_cast<const char*>(&value), sizeof value);
}

} // namespace vsa_pcl::io
