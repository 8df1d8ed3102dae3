// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/outputs.h>
#include <vsa_pcl/io/las/laz.h>
#include <vsa_pcl/io/stream/words.h>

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

/// The temporary files that an interruption must remove. No tool has more open at once.
std::array<std::atomic<const char*>, 8> unfinished{};

void
replaceUnfinished(const char* before, const char* after)
{
  for (auto& path : unfinished)
    if (path == before) {
      path = after;
      return;
    }
}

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

Outputs::Outputs(std::vector<std::string> inputs) : inputs_(std::move(inputs))
{
  for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    if (std::signal(signal, removeUnfinished) == SIG_IGN)
      std::signal(signal, SIG_IGN);
}

Outputs::~Outputs()
{
  for (const io::OutputFile& file : files_)
    replaceUnfinished(file.temporaryPath().c_str(), nullptr);
}

io::OutputFile*
Outputs::add(const std::optional<std::string>& path,
             const std::optional<OutputKind>& kind)
{
  if (!path)
    return nullptr;
  if (kind && !kind->fits(*path))
    throw UsageError(std::string("the ") + kind->name + " " + *path + " must end in " +
                     kind->extensions);
  for (const std::string& input : inputs_)
    if (isSameFile(*path, input))
      throw UsageError("the output " + *path + " is the input, which would be lost");
  for (const io::OutputFile& file : files_)
    if (isSameFile(*path, file.path()))
      throw UsageError(*path + " is named for two outputs");
  io::OutputFile& file = files_.emplace_back(*path);
  replaceUnfinished(nullptr, file.temporaryPath().c_str());
  return &file;
}

io::OutputFile*
Outputs::addCloud(const std::optional<std::string>& path, const Viewing& viewing)
{
  if (path && io::isLas(*path)) {
    if (!io::isLas(inputs_.front()))
      throw UsageError("the labelled cloud " + *path +
                       " can be LAS or LAZ only if the input is; write .pcd or .ply");
    if (io::extensionOf(*path) == ".laz" && !io::las::canCompress())
      throw UsageError(*path + ": " + io::las::why_no_laz + "; write .las");
    if (io::extensionOf(fs::path(*path).stem()) == ".copc")
      PCL_WARN("Warning: %s gets no COPC index; PDAL opens it only under a name "
               "without .copc.\n",
               path->c_str());
    if (viewing.adapts())
      throw UsageError("-paint and -origin would change the records of " + *path +
                       "; write .pcd or .ply");
  }
  return add(path,
             {{"labelled cloud",
               ".pcd or .ply, or .las or .laz for such an input",
               io::isCloudOutput}});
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
printAdvice(const std::string& advice)
{
  std::printf("View:     %s\n", advice.c_str());
}

} // namespace vsa_pcl::cli
