// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/segment_options.h>
#include <tools/apps/cli/source_options.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/paper/eta.h>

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
  forbidTogether(
      arguments,
      paper,
      {"tolerance", "max_tolerance", "noise_field", "regularize", "primitives"});
  forbidTogether(arguments, {"primitives"}, {"regions"});
  forbidTogether(arguments, {"max_tolerance"}, {"tolerance", "regions"});
  forbidTogether(arguments, {"tolerance"}, {"noise_field"});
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

PaperSettings
parsePaperOptions(const Arguments& arguments)
{
  PaperSettings paper;
  paper.max_error = arguments.positive("eta", true);
  if (const std::vector<double> shape = arguments.numbers("eta_for", 3);
      !shape.empty()) {
    if (shape[2] < 1 || shape[2] > std::numeric_limits<int>::max())
      arguments.refuse("eta_for", "two curvatures and a number of points from 1 up");
    paper.max_error =
        paraboloidError(shape[0], shape[1], static_cast<std::size_t>(shape[2]));
  }
  paper.seed_count = arguments.integer("seeds", 1).value_or(0);
  const std::vector<int> seeds = arguments.indices("seed_points");
  paper.seeds.assign(seeds.begin(), seeds.end());
  paper.random_seed = arguments.integer("random_seed", 0).value_or(0);
  paper.area_weights = arguments.choice("weights", {"unit", "area"}) == "area";
  paper.classical =
      arguments.choice("iteration", {"switch", "classical"}) == "classical";
  paper.split = !arguments.has("no_split");
  paper.merge = !arguments.has("no_merge");
  paper.max_iterations =
      arguments.integer("max_iterations", 1).value_or(paper.max_iterations);
  return paper;
}

Sensor
parseSensor(const Arguments& arguments)
{
  const Names names(sensor_names.begin(), sensor_names.end());
  const std::string name = arguments.choice("sensor", names).value_or("auto");
  return static_cast<Sensor>(std::find(names.begin(), names.end(), name) -
                             names.begin());
}

Kinds
parsePrimitives(const Arguments& arguments)
{
  try {
    return arguments.has("primitives") ? Kinds::named(arguments.words("primitives"))
                                       : Kinds();
  } catch (const std::invalid_argument&) {
    arguments.refuse("primitives", "all, or some of cylinder,sphere,cone,torus");
  }
}

/// The values of the field that an option names.
std::vector<float>
readField(const io::Source& source,
          const Arguments& arguments,
          const std::string& option)
{
  const io::Field* field = findField(source, *arguments.text(option));
  if (field == nullptr)
    arguments.refuse(option, "one of the file's fields (" + listFields(source) + ")");
  std::vector<float> values(source.table.size());
  for (std::size_t row = 0; row < values.size(); ++row)
    values[row] = static_cast<float>(source.table.value(row, *field));
  return values;
}

} // namespace

std::vector<OptionGroup>
segmentOptions(Surfaces surfaces)
{
  std::vector<OptionGroup> groups{
      {"What to find (with none of these, it is chosen from the cloud)",
       {{"tolerance",
         "D",
         "Few regions, each point within D of its plane, in the cloud's units"},
        {"max_tolerance", "D", "Choose each region's tolerance, but none above D"},
        {"regions",
         "M",
         "M regions, fitted as well as possible; alone, at any distance"},
        {"noise_field",
         "NAME",
         "Take each point's noise, as a standard deviation, from this field"},
        {"min_size", "N", "The fewest points in a region"},
        {"max_size", "N", "Leave larger regions unassigned"},
        {"for_buildings", "", "Find the regions as -method building does"},
        {"regularize",
         "",
         "Make planes and axes exactly parallel, orthogonal or aligned, within "
         "noise"}}},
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
       {{"neighbours", "K", "Connect each point to its K nearest (8)"},
        {"radius", "R", "Connect each point to all within R instead"},
        {"search", "S", "builtin (the default), or flann for PCL's kd-tree"},
        {"viewpoint",
         "X,Y,Z",
         "Where the sensor stood (the file's viewpoint, or 0,0,0; on a map, the "
         "sky)"},
        {"sensor", "S", "auto (the default), none, camera, spinning or airborne"},
        {"up",
         "X,Y,Z",
         "The vertical, for slopes, buildings and objects; or an axis, as -y (z)"}}},
      sourceOptions(),
      {"General",
       {{"report", "FILE", "Write the settings, planes, errors and times as JSON"},
        {"threads", "N", "Use N threads (0, the default, for all cores)"},
        {"version", "", "Show the version"},
        {"help", "", "Show this text"}}}};
  if (surfaces == Surfaces::any)
    groups[0].options.push_back(
        {"primitives",
         "KINDS",
         "Also find curved regions: all, or some of cylinder,sphere,cone,torus"});
  return groups;
}

std::optional<Eigen::Vector3d>
parseUp(const Arguments& arguments)
{
  if (!arguments.has("up"))
    return std::nullopt;
  const std::vector<std::string> words = arguments.words("up");
  if (words.size() == 1) {
    const std::string axis =
        arguments.choice("up", {"x", "y", "z", "-x", "-y", "-z"}).value_or("z");
    Eigen::Vector3d up = Eigen::Vector3d::Zero();
    up[axis.back() - 'x'] = axis.size() == 1 ? 1 : -1;
    return up;
  }
  const Eigen::Vector3d up(arguments.numbers("up", 3).data());
  if (up.isZero(0))
    arguments.refuse("up", "a direction, such as 0,1,0");
  return up.stableNormalized();
}

SegmentChoices
parseSegmentOptions(const Arguments& arguments)
{
  Settings settings;
  settings.tolerance = arguments.positive("tolerance").value_or(0);
  settings.max_tolerance = arguments.positive("max_tolerance").value_or(0);
  settings.regions = arguments.integer("regions", 1).value_or(0);
  const std::optional<int> min_size = arguments.integer("min_size", 1);
  settings.min_size = min_size.value_or(0);
  settings.max_size =
      arguments.integer("max_size", min_size.value_or(1)).value_or(settings.max_size);
  settings.primitives = parsePrimitives(arguments);
  settings.regularize = arguments.has("regularize");
  settings.neighbourhood.count =
      arguments.integer("neighbours", 1).value_or(Neighbourhood::usual_count);
  settings.neighbourhood.radius = arguments.positive("radius").value_or(0);
  const unsigned threads =
      arguments.integer("threads", 0, ThreadCount::most).value_or(0);
  const bool uses_flann = arguments.choice("search", {"builtin", "flann"}) == "flann";
  std::optional<Eigen::Vector3d> viewpoint;
  if (arguments.has("viewpoint"))
    viewpoint.emplace(arguments.numbers("viewpoint", 3).data());
  settings.paper = parsePaperOptions(arguments);
  checkCombinations(arguments);
  return {std::move(settings),
          threads,
          uses_flann,
          viewpoint,
          arguments.has("for_buildings") || arguments.text("method") == "building",
          parseSensor(arguments),
          parseUp(arguments)};
}

void
applyToSource(Settings& settings, const io::Source& source, const Arguments& arguments)
{
  for (const std::size_t seed : settings.paper.seeds)
    if (seed >= source.table.size() || !isValid(source.view().point(seed)))
      arguments.refuse("seed_points",
                       "rows that hold finite points, from 0 to " +
                           std::to_string(source.table.size() - 1));
  if (arguments.has("noise_field"))
    settings.noise = readField(source, arguments, "noise_field");
  if (arguments.has("weight_field"))
    settings.paper.weights = readField(source, arguments, "weight_field");
}

} // namespace vsa_pcl::cli
