// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/job.h>
#include <tools/io/words.h>
#include <vsa_pcl/segmentation/given_labels.h>

#include <pcl/console/print.h>
#include <pcl/segmentation/impl/vsa_colours.h>
#include <pcl/segmentation/impl/vsa_proxy.h>

#include <unistd.h>

#include <cstdio>
#include <map>

namespace vsa_pcl::cli {
namespace {

void
printMethod(const Segmenter& segmenter)
{
  const auto source = [](bool given) { return given ? "" : " (chosen)"; };
  if (const auto eta = segmenter.getMaxRegionError())
    std::printf("Method:   the paper's, with eta %g\n", *eta);
  else if (usesPapersMethod(segmenter))
    std::printf("Method:   the paper's, with no split or merge\n");
  else if (segmenter.getUsedDistanceThreshold() > 0)
    std::printf("Method:   tolerance %g%s, smallest region %u%s\n",
                segmenter.getUsedDistanceThreshold(),
                source(segmenter.getDistanceThreshold() > 0),
                static_cast<unsigned>(segmenter.getUsedMinClusterSize()),
                source(segmenter.getMinClusterSize() > 0));
  else
    std::printf("Method:   no limit on distance, smallest region %u%s\n",
                static_cast<unsigned>(segmenter.getUsedMinClusterSize()),
                source(segmenter.getMinClusterSize() > 0));
}

/// Shows the progress of a long run on one line of stderr, if that is a terminal.
class ProgressLine {
public:
  void
  show(pcl::vsa::Stage stage, double share)
  {
    constexpr double patience = 0.5; // Seconds
    seconds_ += watch_.lap();
    if (seconds_ < patience || isatty(STDERR_FILENO) == 0)
      return;
    std::fputs("\r\033[K", stderr);
    if (share < 1)
      std::fprintf(stderr,
                   "Finding %s: %.0f%%",
                   stage == pcl::vsa::Stage::NEIGHBOURS ? "neighbours"
                   : stage == pcl::vsa::Stage::NORMALS  ? "normals"
                                                        : "regions",
                   100 * share);
  }

private:
  Stopwatch watch_;
  double seconds_ = 0;
};

} // namespace

void
read(Job& job, const std::filesystem::path& input, const Arguments& arguments)
{
  Stopwatch watch;
  job.source = loadSource(input, {arguments.words("columns")});
  for (const std::string& warning : job.source.table.warnings)
    PCL_WARN("Warning: %s\n", warning.c_str());
  setInput(job.segmenter, job.source, arguments);
  job.seconds.read = watch.lap();
}

void
segment(Job& job)
{
  Stopwatch watch;
  ProgressLine line;
  double* running = &job.seconds.segment;
  job.segmenter.setProgressCallback([&](pcl::vsa::Stage stage, double share) {
    line.show(stage, share);
    *running += watch.lap();
    running =
        stage == pcl::vsa::Stage::NORMALS ? &job.seconds.normals : &job.seconds.segment;
    return true;
  });
  job.segmenter.extract(job.clusters);
  job.segmenter.setProgressCallback(nullptr);
  *running += watch.lap();
  if (job.segmenter.getLabels().empty())
    throw std::runtime_error(job.source.path.string() +
                             " could not be segmented, for the reason above");
  job.proxies = job.segmenter.getProxies();
  for (const pcl::Indices& list : job.segmenter.getAdjacency())
    job.adjacency.emplace_back(list.begin(), list.end());
  job.labels.resize(job.clusters.size());
  std::iota(job.labels.begin(), job.labels.end(), 1);
}

void
takeOwnLabels(Job& job)
{
  Stopwatch watch;
  const std::vector<std::uint32_t> own = readLabels(job.source);
  std::map<std::uint32_t, Label> numbers{{0, unassigned}};
  Labels labels;
  for (const std::uint32_t label : own)
    labels.push_back(numbers.try_emplace(label, numbers.size() - 1).first->second);
  const Segmentation found = describeLabels(
      job.source.view(), std::move(labels), job.source.cloud->sensor_origin_.head<3>());

  job.has_own_labels = true;
  job.clusters.resize(found.regions.size());
  for (std::size_t row = 0; row < own.size(); ++row)
    if (found.labels[row] != unassigned)
      job.clusters[found.labels[row]].indices.push_back(static_cast<pcl::index_t>(row));
  for (std::size_t r = 0; r < found.regions.size(); ++r) {
    const RegionSummary& region = found.regions[r];
    job.proxies.push_back(pcl::vsa::detail::toProxy(region));
    job.adjacency.emplace_back(region.neighbours.begin(), region.neighbours.end());
    job.labels.push_back(own[job.clusters[r].indices[0]]);
  }
  job.seconds.segment = watch.lap();
}

Colours
coloursOf(const Job& job)
{
  return pcl::vsa::detail::colourLabels(job.adjacency);
}

bool
hasUnassigned(const Job& job)
{
  std::size_t labelled = 0;
  for (const pcl::PointIndices& cluster : job.clusters)
    labelled += cluster.indices.size();
  return labelled < job.source.finite_points;
}

void
printSummary(const Job& job, const Viewing& viewing)
{
  const Source& source = job.source;
  std::printf("Read:     %zu points from %s", source.table.size(), source.path.c_str());
  if (source.finite_points < source.table.size())
    std::printf(", %zu of them not finite", source.table.size() - source.finite_points);
  std::printf("%s\n", source.has_normals ? "" : "; normals estimated");
  if (!source.table.normals_from_faces.empty())
    std::printf("          they are a mesh's vertices; its faces are not sampled\n");
  if (const auto origin = viewing.origin(source))
    std::printf("Origin:   %s; add it to the coordinates that are written\n",
                io::toText(*origin).c_str());
  if (job.has_own_labels)
    std::printf("Method:   the file's own labels\n");
  else
    printMethod(job.segmenter);

  double labelled = 0;
  double squares = 0;
  double furthest = 0;
  for (const pcl::vsa::Proxy& proxy : job.proxies) {
    labelled += proxy.size;
    squares += proxy.size * proxy.mean_squared_error;
    furthest = std::max(furthest, proxy.max_distance);
  }
  std::printf("Regions:  %zu, in %.2f s",
              job.clusters.size(),
              job.seconds.normals + job.seconds.segment);
  if (labelled > 0)
    std::printf(", with %.1f%% of the finite points\nDistance: %.3g RMS from the "
                "planes, %.3g at most",
                100 * labelled / source.finite_points,
                std::sqrt(squares / labelled),
                furthest);
  std::printf("\n");
}

} // namespace vsa_pcl::cli
