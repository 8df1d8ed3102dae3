// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/comparison.h>

namespace vsa_pcl::compare {

const std::vector<Measure>&
measures()
{
  static const std::vector<Measure> all{
      {"regions",
       "regions",
       "%.0f",
       1,
       false,
       [](const Row& row) { return static_cast<double>(row.score.regions); }},
      {"coverage",
       "coverage",
       "%.1f%%",
       100,
       true,
       [](const Row& row) { return row.score.coverage; }},
      {"rms", "RMS", "%.3g", 1, false, [](const Row& row) { return row.score.rms; }},
      {"largest",
       "largest",
       "%.3g",
       1,
       false,
       [](const Row& row) { return row.score.largest; }},
      {"l21", "L2,1", "%.3g", 1, false, [](const Row& row) { return row.score.l21; }},
      {"seconds", "seconds", "%.3f", 1, false, [](const Row& row) {
         return row.seconds;
       }}};
  return all;
}

bool
beats(const Row& row, const Row& ours, const Measure& measure)
{
  // Relative differences below this are ties. They arise when the same regions are
  // summed in a different order.
  constexpr double tie = 1e-6;
  if (row.score.regions == 0 || ours.score.regions == 0)
    return row.score.regions > 0;
  const double lead = measure.of(row) - measure.of(ours);
  return (measure.more_is_better ? lead : -lead) > tie * measure.of(ours);
}

Labels
addGrowingRows(Comparison& comparison,
               const Subject& subject,
               const Scan& scan,
               Index min_size,
               const std::optional<GrowingSettings>& user_settings)
{
  const auto add = [&](const char* method, const GrowingSettings& settings) {
    const Grown grown = growRegions(subject, settings);
    comparison.rows.push_back({method,
                               describe(settings),
                               score(scan, grown.labels, comparison.tolerance),
                               grown.seconds});
    return grown.labels;
  };
  const auto coverage = [&](const Labels& labels) {
    return score(scan, labels, comparison.tolerance).coverage;
  };
  add("RegionGrowing, defaults", {});
  Labels tuned = add("RegionGrowing, tuned", tuneSettings(subject, min_size, coverage));
  return user_settings ? add("RegionGrowing, yours", *user_settings) : tuned;
}

} // namespace vsa_pcl::compare
