// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/segmentation/settings.h>

#include <algorithm>
#include <cmath>

namespace vsa_pcl {
namespace {

/// `counts(entry)` tells whether its value is used.
template <typename Counts>
void
validateForRows(const std::vector<float>& values,
                const std::string& one,
                const std::string& many,
                const Scan& scan,
                const Counts& counts)
{
  require(values.size() == scan.row_count,
          "There are " + std::to_string(values.size()) + " " + many + " for " +
              std::to_string(scan.row_count) + " points.");
  const Indices entries = scan.entriesOfRows();
  for (Index row = 0; row < scan.row_count; ++row)
    if (entries[row] != no_index && counts(entries[row]) &&
        !(values[row] >= 0 && std::isfinite(values[row])))
      throw std::invalid_argument("The " + one + " of point " + std::to_string(row) +
                                  " is negative or not finite.");
}

void
validatePaper(const PaperSettings& paper, const Scan& scan)
{
  require(paper.max_error.value_or(0) >= 0,
          "The largest region error (eta) is negative or NaN.");
  require(paper.seed_count >= 0, "The number of seeds is negative.");
  require(paper.max_iterations > 0, "The number of iterations is not positive.");
  require(paper.seeds.empty() || paper.seed_count == 0,
          "Both seeds and a number of random seeds are set.");
  if (paper.seeds.empty() && paper.weights.empty())
    return;
  const Indices entries = scan.entriesOfRows();
  for (const Index seed : paper.seeds)
    require(seed < entries.size() && entries[seed] != no_index,
            "The seed " + std::to_string(static_cast<std::int32_t>(seed)) +
                " is not the index of a valid point among those to segment.");
  if (paper.weights.empty())
    return;
  require(!paper.area_weights, "Both area weights and point weights are set.");
  validateForRows(
      paper.weights, "weight", "weights", scan, [](Index /*entry*/) { return true; });
}

} // namespace

void
validate(const Settings& settings, const Scan& scan)
{
  require(settings.tolerance >= 0 && std::isfinite(settings.tolerance),
          "The distance threshold is negative or not finite.");
  require(settings.max_tolerance >= 0 && std::isfinite(settings.max_tolerance),
          "The largest distance threshold is negative or not finite.");
  require(settings.max_tolerance == 0 ||
              (settings.tolerance == 0 && settings.regions == 0 &&
               !settings.paper.isChosen()),
          "The largest distance threshold bounds those that are chosen. It can't go "
          "with a distance threshold, a number of regions or the paper's method.");
  require(settings.regions >= 0, "The number of regions is negative.");
  require(static_cast<std::int32_t>(settings.min_size) >= 0,
          "The smallest cluster size is negative.");
  require(std::max(settings.min_size, Index{1}) <= settings.max_size,
          "The largest cluster size is zero or below the smallest.");
  validate(settings.neighbourhood);

  const PaperSettings& paper = settings.paper;
  validatePaper(paper, scan);
  if (!settings.noise.empty()) {
    require(settings.tolerance == 0 && !paper.isChosen(),
            "The points' noise chooses their tolerances. It can't go with a distance "
            "threshold or with the paper's method.");
    validateForRows(settings.noise, "noise", "values of noise", scan, [&](Index entry) {
      return !scan.isMiss(entry);
    });
  }
  require(!settings.primitives.hasCurved() ||
              (settings.regions == 0 && !paper.isChosen()),
          "Curved primitives can't go with a number of regions or with the paper's "
          "method.");
  require(!settings.regularize || !paper.isChosen(),
          "The paper's method has planes of its own, which can't be made regular.");
  if (paper.isChosen())
    require(
        settings.tolerance == 0 && settings.regions == 0,
        "The paper's method (eta or seeds) takes no distance threshold and no number "
        "of regions. To start it from this number of regions, set the number of "
        "seeds.");
  else
    require(!paper.area_weights && paper.weights.empty() && !paper.classical &&
                paper.split && paper.merge,
            "Weights, the classical iteration and turning off split or merge belong to "
            "the paper's method. Set eta or seeds to choose it.");
}

} // namespace vsa_pcl
