// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/progress_line.h>

#include <unistd.h>

#include <array>
#include <cstdio>

namespace vsa_pcl::cli {
namespace {

constexpr const char* erase_line = "\r\033[K";

} // namespace

ProgressLine::~ProgressLine()
{
  if (shown_ >= 0)
    std::fputs(erase_line, stderr);
}

void
ProgressLine::show(Stage stage, double share)
{
  constexpr double patience = 0.5; // Seconds
  constexpr std::array names{
      "Finding neighbours", "Finding normals", "Finding regions", "Meshing"};
  seconds_ += watch_.lap();
  const auto percent = static_cast<int>(100 * share);
  if (seconds_ < patience || percent == shown_ || isatty(STDERR_FILENO) == 0)
    return;
  shown_ = percent;
  std::fprintf(stderr,
               "%s%s: %d%%",
               erase_line,
               names.at(static_cast<std::size_t>(stage)),
               percent);
}

} // namespace vsa_pcl::cli
