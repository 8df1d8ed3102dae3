// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/segment_options.h>
#include <vsa_pcl/base/parallel.h>

#include <pcl/search/kdtree.h>

namespace vsa_pcl::cli {
namespace {

void
checkCombinations(const Arguments& arguments)
{
  const Names paper{"eta", "eta_for", "seeds", "seed_points"};
  forbidTogether(arguments,
                 paper,
                 {"regions"},
                 "; to start the paper's method from M regions, use -seeds M");
  forbidTogether(arguments, paper, {"tolerance"});
  forbidTogether(arguments, {"eta"}, {"eta_for"});
  forbidTogether(arguments, {"seeds"}, {"seed_points"});
  forbidTogether(arguments, {"weights"}, {"weight_field"});
  forbidTogether(arguments, {"neighbours"}, {"radius"});
  const auto choice = firstGiven(arguments,
                                 {"random_seed",
                                  "weights",
                                  "weight_field",
                                  "iteration",
                                  "no_split",
                                  "no_merge",
                                  "max_iterations"});
  if (choice && !firstGiven(arguments, paper))
    throw UsageError("-" + *choice +
                     " belongs to the paper's method; add -eta or -seeds");
}

void
configurePaper(Segmenter& segmenter, const Arguments& arguments)
{
  segmenter.setMaxRegionError(arguments.positive("eta", true));
  if (const std::vector<double> shape = arguments.numbers("eta_for", 3);
      !shape.empty()) {
    if (shape[2] < 1 || shape[2] > std::numeric_limits<int>::max())
      arguments.refuse("eta_for", "two curvatures and a number of points from 1 up");
    segmenter.setMaxRegionError(pcl::vsa::computeMaxRegionError(
        shape[0], shape[1], static_cast<int>(shape[2])));
  }
  segmenter.setNumberOfSeeds(arguments.integer("seeds", 1).value_or(0));
  const std::vector<int> seeds = arguments.indices("seed_points");
  segmenter.setSeeds({seeds.begin(), seeds.end()});
  segmenter.setRandomSeed(arguments.integer("random_seed", 0).value_or(0));
  if (arguments.choice("weights", {"unit", "area"}) == "area")
    segmenter.setWeighting(pcl::vsa::Weighting::AREA);
  if (arguments.choice("iteration", {"switch", "classical"}) == "classical")
    segmenter.setIteration(pcl::vsa::Iteration::CLASSICAL);
  segmenter.setSplitFlag(!arguments.has("no_split"));
  segmenter.setMergeFlag(!arguments.has("no_merge"));
  if (const auto count = arguments.integer("max_iterations", 1))
    segmenter.setMaximumIterations(*count);
}

std::vector<float>
readWeights(const Source& source, const Arguments& arguments)
{
  const std::string name = *arguments.text("weight_field");
  std::string names;
  for (const io::Field& field : source.table.fields) {
    names += (names.empty() ? "" : ", ") + field.name;
    if (field.name != name)
      continue;
    std::vector<float> weights(source.table.size());
    for (std::size_t row = 0; row < weights.size(); ++row)
      weights[row] = static_cast<float>(source.table.value(row, field));
    return weights;
  }
  arguments.refuse("weight_field", "one of the file's fields (" + names + ")");
}

} // namespace

std::vector<OptionGroup>
segmentOptions()
{
  return {{"What to find (with none of these, it is chosen from the cloud)",
           {{"tolerance",
             "D",
             "Few regions, each point within D of its plane, in the cloud's units"},
            {"regions",
             "M",
             "M regions, fitted as well as possible; alone, at any distance"},
            {"min_size", "N", "The fewest points in a region"},
            {"max_size", "N", "Leave larger regions unassigned"}}},
          {"The paper's method (chosen by any of the first four)",
           {{"eta", "E", "Label every point, with each region's L2,1 error at most E"},
            {"eta_for",
             "K1,K2,N",
             "The eta of a region of N points with curvatures K1 and K2"},
            {"seeds", "N", "Start from N random points instead of from every point"},
            {"seed_points", "I,J,...", "Start from these rows, counted from 0"},
            {"random_seed", "S", "The number from which seeds are drawn (0)"},
            {"weights", "W", "unit (the default), or area for Equation 6"},
            {"weight_field", "NAME", "Take the weights from this field of the file"},
            {"iteration", "I", "switch (the default) or classical"},
            {"no_split", "", "Do not split regions that exceed eta"},
            {"no_merge", "", "Do not merge regions"},
            {"max_iterations", "N", "Stop after N iterations at the latest (300)"}}},
          {"The cloud",
           {{"neighbours", "K", "Join each point to its K nearest (8)"},
            {"radius", "R", "Join each point to all within R instead"},
            {"search", "S", "builtin (the default), or flann for PCL's kd-tree"},
            {"viewpoint",
             "X,Y,Z",
             "Where the sensor stood (the file's viewpoint, or 0,0,0)"},
            {"columns",
             "A,B,...",
             "Names for the file's columns, such as _,x,y,z,nx,ny,nz"}}},
          {"General",
           {{"report", "FILE", "Write the settings, planes, errors and times as JSON"},
            {"threads", "N", "Use N threads (0, the default, for all cores)"},
            {"version", "", "Show the version"},
            {"help", "", "Show this text"}}}};
}

void
configure(Segmenter& segmenter, const Arguments& arguments)
{
  segmenter.setDistanceThreshold(arguments.positive("tolerance").value_or(0));
  segmenter.setNumberOfRegions(arguments.integer("regions", 1).value_or(0));
  const std::optional<int> min_size = arguments.integer("min_size", 1);
  segmenter.setMinClusterSize(min_size.value_or(0));
  if (const auto size = arguments.integer("max_size", min_size.value_or(1)))
    segmenter.setMaxClusterSize(*size);
  if (const auto count = arguments.integer("neighbours", 1))
    segmenter.setNumberOfNeighbours(*count);
  segmenter.setRadiusSearch(arguments.positive("radius").value_or(0));
  segmenter.setNumberOfThreads(
      arguments.integer("threads", 0, ThreadCount::most).value_or(0));
  if (arguments.choice("search", {"builtin", "flann"}) == "flann")
    segmenter.setSearchMethod(
        pcl::make_shared<pcl::search::KdTree<pcl::PointNormal>>());
  arguments.numbers("viewpoint", 3); // Checked now, and used once the file is read
  configurePaper(segmenter, arguments);
  checkCombinations(arguments);
}

bool
usesPapersMethod(const Segmenter& segmenter)
{
  return segmenter.getMaxRegionError() || segmenter.getNumberOfSeeds() > 0 ||
         !segmenter.getSeeds().empty();
}

void
setInput(Segmenter& segmenter, Source& source, const Arguments& arguments)
{
  if (const std::vector<double> viewpoint = arguments.numbers("viewpoint", 3);
      !viewpoint.empty())
    source.cloud->sensor_origin_.head<3>() =
        (Eigen::Vector3d(viewpoint.data()) - source.origin).cast<float>();
  source.has_viewpoint = arguments.has("viewpoint") ||
                         !Eigen::Vector3d(source.table.viewpoint.data()).isZero(0);
  for (const std::size_t seed : segmenter.getSeeds())
    if (seed >= source.cloud->size() ||
        !isValid((*source.cloud)[seed].getVector3fMap()))
      arguments.refuse("seed_points",
                       "rows that hold finite points, from 0 to " +
                           std::to_string(source.cloud->size() - 1));
  if (arguments.has("weight_field"))
    segmenter.setPointWeights(readWeights(source, arguments));
  segmenter.setInputCloud(source.cloud);
}

} // namespace vsa_pcl::cli
