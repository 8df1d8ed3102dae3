// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/tool.h>
#include <tools/apps/compare/score.h>
#include <tools/benchmark/methods.h>
#include <tools/benchmark/scratch.h>
#include <tools/benchmark/stages.h>
#include <vsa_pcl/io/source.h>

#include <pcl/console/print.h>

#include <cstdio>
#include <thread>

namespace vsa_pcl::benchmark {
namespace {

constexpr double tolerance_of_diagonal = 0.004;
constexpr std::size_t smallest_regions_per_cloud = 2000;
constexpr std::size_t min_size_floor = 50;
constexpr unsigned peer_normal_neighbours = 20;
constexpr double paper_eta = 25;

Limits
limitsFor(const PclCloud& cloud)
{
  return {tolerance_of_diagonal * diagonalOf(cloud),
          static_cast<unsigned>(
              std::max(min_size_floor, cloud.size() / smallest_regions_per_cloud))};
}

compare::Score
score(const PclCloud& cloud, const Labels& labels, double tolerance)
{
  return compare::score(
      makeScan({VectorView(cloud[0].data, cloud.size(), sizeof cloud[0])}),
      labels,
      tolerance);
}

class Benchmark {
public:
  explicit Benchmark(int rounds) : rounds_(rounds) {}

  /// Times our method and the peers on a cloud of finite points, and returns our time.
  double
  compare(const std::string& name, const PclCloud::Ptr& cloud, bool has_normals) const
  {
    // RegionGrowing takes its seeds in the order of the curvature, which comes with
    // PCL's normals.
    const auto estimated = cloud->makeShared();
    estimatePclNormals(estimated, peer_normal_neighbours);
    for (std::size_t i = 0; i < cloud->size(); ++i)
      if (pcl::PointNormal& point = (*cloud)[i]; has_normals && isUnit(point))
        point.curvature = (*estimated)[i].curvature;
      else
        point = (*estimated)[i];

    const Limits limits = limitsFor(*cloud);
    std::printf("\n%s: %zu points, tolerance %.3g, smallest region %u\n",
                name.c_str(),
                cloud->size(),
                limits.tolerance,
                limits.min_size);
    printHead("speed-up");
    const Run growing = median([&] { return runRegionGrowing(cloud, limits); });
    const auto row = [&](const char* method, const Run& run) {
      printRow(method,
               run,
               growing.seconds / run.seconds,
               score(*cloud, run.labels, limits.tolerance));
      return run.seconds;
    };
    row("pcl::RegionGrowing", growing);
#ifdef VSA_PCL_BENCHMARK_CGAL
    row("CGAL region growing",
        median([&] { return runCgalRegionGrowing(*cloud, limits); }));
    row("CGAL RANSAC", median([&] { return runCgalRansac(*cloud, limits); }));
#endif
    const double ours = row("ours", median([&] { return runOurs(cloud, limits); }));
    row("ours, one thread", median([&] { return runOurs(cloud, limits, 1); }));
    row("ours, no settings", median([&] { return runOurs(cloud, {}); }));
    row("ours, eta 25", median([&] { return runOurs(cloud, {}, 0, paper_eta); }));
    return ours;
  }

  void
  compareNormals(const PclCloud& cloud) const
  {
    const auto copy = cloud.makeShared();
    std::printf("\nNormals of %zu points\n", cloud.size());
    for (const unsigned neighbours : {8U, peer_normal_neighbours}) {
      const double theirs = median([&] {
                              return Run{estimatePclNormals(copy, neighbours), {}, {}};
                            }).seconds;
      const double ours = median([&] {
                            return Run{estimateOurNormals(*copy, neighbours), {}, {}};
                          }).seconds;
      std::printf("%2u neighbours: pcl::NormalEstimationOMP %.3f s, ours %.3f s, "
                  "speed-up %.1f\n",
                  neighbours,
                  theirs,
                  ours,
                  theirs / ours);
    }
  }

  void
  timeAwkwardClouds(std::size_t count) const
  {
    std::printf("\nAwkward clouds of %zu points, with no normals and no settings\n",
                count);
    printHead("/ scene");
    auto clouds = makeAwkwardClouds(count);
    clouds.emplace(clouds.begin(), "the scene", makeScene(count));
    double ordinary = 0;
    for (const auto& named : clouds) {
      const PclCloud::Ptr& cloud = named.second;
      const Run run = median([&] { return runOurs(cloud, {}); });
      ordinary = ordinary > 0 ? ordinary : run.seconds;
      printRow(named.first.c_str(),
               run,
               run.seconds / ordinary,
               score(*cloud, run.labels, limitsFor(*cloud).tolerance));
    }
  }

  void
  timeLargeScene(std::size_t count, double seconds_for_a_tenth) const
  {
    const PclCloud::Ptr cloud = makeScene(count);
    estimateOurNormals(*cloud, 8);
    const Limits limits = limitsFor(*cloud);
    std::printf(
        "\nThe scene with %zu points, smallest region %u\n", count, limits.min_size);
    printHead("/ tenth");
    const Run run = median([&] { return runOurs(cloud, limits); });
    printRow("ours",
             run,
             run.seconds / seconds_for_a_tenth,
             score(*cloud, run.labels, limits.tolerance));
    const Scratch scratch;
    scratch.save("cloud.pcd", *cloud);
    const std::string arguments = "cloud.pcd labels.pcd -tolerance " +
                                  std::to_string(limits.tolerance) + " -min_size " +
                                  std::to_string(limits.min_size);
    std::printf("pcl_vsa_segment needs %.0f bytes for each point\n",
                scratch.peakMemory("pcl_vsa_segment", arguments) / count);
  }

private:
  static bool
  isUnit(const pcl::PointNormal& point)
  {
    return std::abs(point.getNormalVector3fMap().norm() - 1) < 0.01;
  }

  template <typename Method>
  Run
  median(const Method& method) const
  {
    return medianOf(rounds_, method);
  }

  static void
  printHead(const char* ratio)
  {
    std::printf("%-28s %8s %9s %8s %9s %6s  seconds on neighbours, normals, regions\n",
                "",
                "seconds",
                ratio,
                "regions",
                "coverage",
                "error");
  }

  static void
  printRow(const char* name,
           const Run& run,
           double ratio,
           const vsa_pcl::compare::Score& fit)
  {
    std::printf("%-28s %8.3f %9.1f %8zu %9.3f %6.3f",
                name,
                run.seconds,
                ratio,
                fit.regions,
                fit.coverage,
                fit.error);
    if (run.stages)
      std::printf(
          "  %.3f, %.3f, %.3f", (*run.stages)[0], (*run.stages)[1], (*run.stages)[2]);
    std::printf("\n");
    std::fflush(stdout);
  }

  int rounds_;
};

void
runBenchmark(const cli::Arguments& arguments)
{
  const int rounds = arguments.integer("rounds", 1).value_or(3);
  const auto only = arguments.choice(
      "only", {"sensors", "read", "segment", "mesh", "growth", "towns"});
  const Benchmark benchmark(rounds);
  const std::size_t count =
      arguments.integer("points", 1000, 100000000).value_or(1000000);
  pcl::console::setVerbosityLevel(pcl::console::L_ERROR);
  std::printf("%u cores. The peers segment on one thread; ours and both normal "
              "estimations use all.\n",
              std::thread::hardware_concurrency());
  for (const std::string& file : arguments.files()) {
    const io::Source source = io::loadSource(file, {});
    const auto finite = pcl::make_shared<PclCloud>();
    const Scan scan = makeScan(source.view());
    for (const Index entry : scan.entriesOfRows())
      if (entry != no_index) {
        pcl::PointNormal& point = finite->emplace_back();
        point.getVector3fMap() = scan.sites()[scan.siteOf(entry)];
        point.getNormalVector3fMap() = scan.normalOf(entry);
      }
    if (finite->size() <= peer_normal_neighbours)
      throw std::runtime_error(file + " has too few finite points to time");
    benchmark.compare(file, finite, source.has_normals);
  }
  if (!arguments.files().empty())
    return;

  if (only.value_or("sensors") == "sensors")
    timeSensors(rounds);
  if (only.value_or("read") == "read")
    timeReading(count, rounds);
  if (only.value_or("segment") == "segment") {
    const PclCloud::Ptr scene = makeScene(count);
    const double seconds = benchmark.compare("The scene", scene, false);
    benchmark.compare("A depth frame", makeFrame(), false);
    benchmark.compareNormals(*scene);
    benchmark.timeAwkwardClouds(count);
    benchmark.timeLargeScene(10 * count, seconds);
  }
  if (only.value_or("mesh") == "mesh")
    timeMeshing(count, rounds);
  if (only.value_or("growth") == "growth")
    timeGrowth(count, rounds);
  if (only.value_or("towns") == "towns")
    timeTowns(rounds);
}

} // namespace
} // namespace vsa_pcl::benchmark

int
main(int argc, char** argv)
{
  return vsa_pcl::cli::runTool(
      {"vsa_benchmark",
       "[FILE...] [options]",
       "Times the segmentation of the files beside its peers. With no file, times "
       "every\n"
       "stage on generated clouds.",
       {{"Options",
         {{"points", "N", "The size of the generated clouds (1000000)"},
          {"rounds", "N", "Report the median of N runs (3)"},
          {"only",
           "STAGE",
           "Of the generated clouds: sensors, read, segment, mesh, growth or towns"},
          {"help", "", "Show this text"}}}},
       vsa_pcl::benchmark::runBenchmark},
      argc,
      argv);
}
