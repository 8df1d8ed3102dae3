// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/outputs.h>
#include <tools/io/write_cloud.h>

#include <pcl/console/print.h>

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>

namespace vsa_pcl::cli {
namespace {

namespace fs = std::filesystem;

bool
isSameFile(const fs::path& a, const fs::path& b)
{
  std::error_code error;
  if (fs::equivalent(a, b, error))
    return true;
  const fs::path full = fs::weakly_canonical(fs::absolute(a, error), error);
  return !full.empty() && full == fs::weakly_canonical(fs::absolute(b, error), error);
}

/// The temporary files that an interruption must remove. A run has at most three
/// outputs.
std::array<std::atomic<const char*>, 4> unfinished{};

void
removeUnfinished(int signal)
{
  for (const auto& path : unfinished)
    if (const char* name = path.load())
      unlink(name);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

} // namespace

Outputs::Outputs(fs::path input) : input_(std::move(input))
{
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    if (std::signal(signal, removeUnfinished) == SIG_IGN)
      std::signal(signal, SIG_IGN);
}

Outputs::~Outputs()
{
  for (auto& path : unfinished)
    path = nullptr;
}

io::OutputFile&
Outputs::add(const fs::path& path)
{
  if (isSameFile(path, input_))
    throw UsageError("the output " + path.string() +
                     " is the input, which would be lost");
  for (const io::OutputFile& file : files_)
    if (isSameFile(path, file.path()))
      throw UsageError(path.string() + " is named for two outputs");
  io::OutputFile& file = files_.emplace_back(path);
  unfinished.at(files_.size() - 1) = file.temporaryPath().c_str();
  return file;
}

io::OutputFile&
Outputs::addCloud(const fs::path& path)
{
  if (!io::isCloudOutput(path))
    throw UsageError("the labelled cloud " + path.string() +
                     " must end in .pcd or .ply");
  return add(path);
}

void
Outputs::commit()
{
  for (io::OutputFile& file : files_) {
    file.commit();
    std::printf("Wrote:    %s\n", file.path().c_str());
  }
}

void
writeLabels(io::OutputFile& file, const Job& job)
{
  if (const auto name =
          io::writeLabeledCloud(file, job.scan.table, job.segmenter.getLabels()))
    PCL_WARN("Warning: the input's field 'label' is kept as '%s'.\n", name->c_str());
}

} // namespace vsa_pcl::cli
