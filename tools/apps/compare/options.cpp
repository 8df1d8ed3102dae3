// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/meshing.h>
#include <tools/apps/compare/options.h>

#include <set>

namespace vsa_pcl::compare {
namespace {

cli::OptionGroup
growingOptions()
{
  return {
      "A row for RegionGrowing with your settings",
      {{"rg_angle", "DEGREES", "setSmoothnessThreshold (30)"},
       {"rg_mode", "M", "smooth (the default), or seed for setSmoothModeFlag(false)"},
       {"rg_curvature", "C", "setCurvatureThreshold (0.05)"},
       {"rg_neighbours", "K", "setNumberOfNeighbours (30)"},
       {"rg_min_size", "N", "setMinClusterSize (1)"}}};
}

/// Rejects the options that the paper's experiments do not let the user choose.
void
checkPaperOptions(const cli::Arguments& arguments)
{
  const std::set<std::string> allowed{"paper",
                                      "eta",
                                      "csv",
                                      "report",
                                      "view",
                                      "screenshot",
                                      "threads",
                                      "columns",
                                      "rg_angle",
                                      "rg_mode",
                                      "rg_curvature",
                                      "rg_neighbours"};
  for (const cli::OptionGroup& group : options())
    for (const cli::Option& option : group.options)
      if (arguments.has(option.name) && allowed.count(option.name) == 0)
        throw cli::UsageError(std::string("-") + option.name +
                              " does not go with -paper");
}

} // namespace

std::vector<cli::OptionGroup>
options()
{
  std::vector<cli::OptionGroup> groups = cli::segmentOptions(cli::Surfaces::planar);
  groups.insert(
      groups.begin(),
      {{"The comparison",
        {{"csv", "FILE", "Save the table as CSV; -report saves it as JSON"},
         {"save_labels", "FOLDER", "Write both labelled clouds of each input there"},
         {"view", "", "Show RegionGrowing's regions, ours and our mesh; q closes it"},
         {"screenshot", "FILE.png", "Write that picture"},
         {"look", "AZ,EL", "Look from this azimuth and elevation, in degrees (chosen)"},
         {"paper",
          "",
          "Repeat Section 6.1 of the paper on meshes; -eta is its global eta"}}},
       growingOptions()});
  groups.insert(groups.end() - 1, {cli::meshOptions(), cli::Viewing::options()});
  return groups;
}

void
checkOptions(const cli::Arguments& arguments)
{
  if (arguments.files().empty())
    throw cli::UsageError("an input file is needed");
  cli::parseMeshOptions(arguments, cli::parseSegmentOptions(arguments).settings);
  growingSettings(arguments);
  viewOptions(arguments);
  if (arguments.has("paper"))
    checkPaperOptions(arguments);
}

std::optional<GrowingSettings>
growingSettings(const cli::Arguments& arguments)
{
  const std::vector<cli::Option> own = growingOptions().options;
  if (std::none_of(own.begin(), own.end(), [&](const cli::Option& o) {
        return arguments.has(o.name);
      }))
    return std::nullopt;
  // RegionGrowing stores every point's neighbours, so more would exhaust the memory.
  constexpr int max_neighbours = 1000;
  GrowingSettings settings;
  settings.degrees = arguments.positive("rg_angle").value_or(settings.degrees);
  if (settings.degrees > 90)
    arguments.refuse("rg_angle", "degrees up to 90");
  settings.smooth = arguments.choice("rg_mode", {"smooth", "seed"}) != "seed";
  settings.curvature =
      arguments.positive("rg_curvature", true).value_or(settings.curvature);
  settings.neighbours = arguments.integer("rg_neighbours", 1, max_neighbours)
                            .value_or(settings.neighbours);
  settings.min_size = arguments.integer("rg_min_size", 1).value_or(settings.min_size);
  return settings;
}

ViewOptions
viewOptions(const cli::Arguments& arguments)
{
  ViewOptions requested;
  requested.up = cli::parseUp(arguments);
  if (const std::vector<double> degrees = arguments.numbers("look", 2);
      !degrees.empty()) {
    if (std::abs(degrees[1]) >= 90)
      arguments.refuse("look", "an azimuth, and an elevation between -90 and 90");
    requested.look.emplace(degrees[0], degrees[1]);
  }
  return requested;
}

} // namespace vsa_pcl::compare
