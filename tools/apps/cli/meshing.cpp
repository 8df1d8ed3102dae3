// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/meshing.h>

namespace vsa_pcl::cli {
namespace {

/// In the order of MeshMethod.
std::vector<std::string>
methodNames()
{
  return {"auto",
          "intersection",
          "optimization",
          "solid",
          "surface",
          "building",
          "objects"};
}

} // namespace

OptionGroup
meshOptions()
{
  return {"The mesh",
          {{"method",
            "M",
            "auto (the default), solid, surface, building, objects, or the paper's "
            "intersection or optimization"},
           {"ground",
            "Z",
            "The height of the buildings' floors (the ground's points, or the lowest)"},
           {"simplicity",
            "S",
            "Above 1 (the default) fewer vertices, below it a closer fit"},
           {"triangles", "", "Cut the faces into triangles"},
           {"normal_weight",
            "W",
            "How firmly the optimization holds the planes; the paper uses 1"}}};
}

MeshSettings
parseMeshOptions(const Arguments& arguments, const Settings& shared)
{
  MeshSettings settings;
  const std::vector<std::string> names = methodNames();
  const std::string method = arguments.choice("method", names).value_or("auto");
  settings.method = static_cast<MeshMethod>(
      std::find(names.begin(), names.end(), method) - names.begin());
  settings.normal_weight = arguments.positive("normal_weight").value_or(0);
  if (method != "auto" && method != "optimization" && arguments.has("normal_weight"))
    throw UsageError("-normal_weight belongs to -method optimization");
  if (arguments.has("ground") && method != "building")
    throw UsageError("-ground belongs to -method building");
  settings.ground = arguments.number("ground");
  settings.simplicity = arguments.positive("simplicity").value_or(1);
  if (settings.simplicity < MeshSettings::least_simplicity ||
      settings.simplicity > MeshSettings::most_simplicity)
    arguments.refuse("simplicity", "a number from 0.01 to 100");
  if (const auto option =
          firstGiven(arguments, {"simplicity", "regularize", "primitives"});
      option && settings.isPapers())
    throw UsageError("-" + *option +
                     " belongs to -method solid, surface, building and objects");
  settings.as_triangles = arguments.has("triangles");
  settings.tolerance = shared.tolerance;
  settings.neighbourhood.count = shared.neighbourhood.count;
  return settings;
}

std::string
nameOf(MeshMethod method)
{
  return methodNames()[static_cast<std::size_t>(method)];
}

} // namespace vsa_pcl::cli
