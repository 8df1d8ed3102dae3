// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/output_file.h>

#include <cerrno>
#include <cstdio>
#include <random>

namespace vsa_pcl::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void
fail(const fs::path& path, const std::string& cause)
{
  throw FileError(path.string() + ": cannot write it: " + cause);
}

std::string
lastError()
{
  return errno != 0 ? std::generic_category().message(errno) : "a write failed";
}

/// Returns the path with its links resolved, and refuses a device, because the final
/// rename would replace the link or the device itself.
fs::path
targetOf(const fs::path& path)
{
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found && path.has_filename())
    return path;
  if (error)
    fail(path, error.message());
  if (!fs::is_regular_file(status))
    fail(path, "it is a folder, a pipe or a device, not a file");
  if ((status.permissions() & fs::perms::owner_write) == fs::perms::none)
    fail(path, "it is read-only");
  fs::path target = fs::canonical(path, error);
  if (error)
    fail(path, error.message());
  return target;
}

/// Creates a temporary file in the target's folder. Its name is not derived from the
/// target's, which may already have the maximum length.
fs::path
createTemporary(const fs::path& path, const fs::path& target)
{
  std::random_device random;
  while (true) {
    fs::path temporary =
        target.parent_path() / (".vsa_pcl-" + std::to_string(random()) + ".tmp");
    if (std::FILE* file = std::fopen(temporary.string().c_str(), "wbx")) {
      std::fclose(file);
      return temporary;
    }
    if (errno != EEXIST)
      fail(path, errno == ENOENT ? "its folder does not exist" : lastError());
  }
}

} // namespace

OutputFile::OutputFile(fs::path path)
: path_(std::move(path))
, target_(targetOf(path_))
, temporary_(createTemporary(path_, target_))
{
  stream_.imbue(std::locale::classic());
  stream_.open(temporary_, std::ios::binary); // If this fails, close() says so
}

OutputFile::~OutputFile()
{
  if (committed_)
    return;
  stream_.close();
  std::error_code ignored;
  fs::remove(temporary_, ignored);
}

void
OutputFile::close()
{
  if (stream_.is_open())
    stream_.close();
  if (!stream_)
    fail(path_, lastError());
}

void
OutputFile::commit()
{
  close();
  std::error_code error;
  if (const fs::file_status earlier = fs::status(target_, error); !error)
    fs::permissions(temporary_, earlier.permissions(), error); // Failure is harmless
  fs::rename(temporary_, target_, error);
  if (error)
    fail(path_, error.message());
  committed_ = true;
}

} // namespace vsa_pcl::io
