// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/benchmark/methods.h>
#include <tools/benchmark/stages.h>
#include <vsa_pcl/vsa.h>

#include <cstdio>

namespace vsa_pcl::benchmark {
namespace {

constexpr std::array stage_names{
    "prepare", "segment", "regularize", "surface", "solid"};

struct Timing {
  std::size_t points = 0;
  std::size_t regions = 0;
  std::array<double, stage_names.size()> seconds{};
};

Timing
timeStages(std::size_t count, unsigned faces, int rounds)
{
  const PclCloud::Ptr cloud = makeBlocks(count, faces);
  const ScanView view{
      VectorView(cloud->front().data, cloud->size(), sizeof cloud->front())};
  const auto secondsOf = [&](const auto& work) {
    const auto run = [&] {
      cli::Stopwatch watch;
      work();
      return Run{watch.lap(), {}, {}};
    };
    return medianOf(rounds, run).seconds;
  };
  Context context;
  Scan scan;
  Regions regions;
  Timing timing;
  timing.seconds = {
      secondsOf([&] { scan = prepare(view, context); }),
      secondsOf([&] { regions = segment(scan, {}, context); }),
      secondsOf([&] { regularize(scan, regions, context); }),
      secondsOf([&] { mesh(scan, regions, {MeshMethod::surface}, context); }),
      secondsOf([&] { mesh(scan, regions, {MeshMethod::solid}, context); })};
  timing.points = cloud->size();
  timing.regions = regions.list.size();
  return timing;
}

} // namespace

void
timeGrowth(std::size_t count, int rounds)
{
  constexpr unsigned faces = 120;
  const std::array timings{timeStages(count / 10, faces, rounds),
                           timeStages(count, faces, rounds),
                           timeStages(count, 10 * faces, rounds)};
  std::printf("\nSeparate blocks: seconds, and as multiples of the first row\n%9s %8s",
              "points",
              "regions");
  for (const char* name : stage_names)
    std::printf(" %14s", name);
  for (const Timing& timing : timings) {
    std::printf("\n%9zu %8zu", timing.points, timing.regions);
    for (std::size_t stage = 0; stage < stage_names.size(); ++stage)
      std::printf(" %8.3f %5.1f",
                  timing.seconds[stage],
                  timing.seconds[stage] / timings[0].seconds[stage]);
  }
  std::printf("\n");
}

} // namespace vsa_pcl::benchmark
