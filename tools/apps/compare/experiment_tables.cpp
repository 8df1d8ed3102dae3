// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/experiment_tables.h>
#include <vsa_pcl/io/gis/csv.h>

#include <nlohmann/json.hpp>

#include <cstdio>

namespace vsa_pcl::compare {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::array<const char*, 4> statistic_names{"min", "max", "avg", "sd"};
using Statistics = std::array<double, statistic_names.size()>;

Statistics
statisticsOf(const std::vector<double>& values)
{
  const Eigen::Map<const Eigen::ArrayXd> all(values.data(), values.size());
  return {all.minCoeff(),
          all.maxCoeff(),
          all.mean(),
          std::sqrt((all - all.mean()).square().mean())};
}

struct Quantity {
  const char* key;
  const char* symbol;
  const char* format;
  double (*of)(const PaperScore&);
};

constexpr Quantity quantities[] = {
    {"mean_squared_error",
     "MSE",
     "%16.2e",
     [](const PaperScore& s) { return s.mean_squared_error; }},
    {"regions", "m", "%16.2f", [](const PaperScore& s) {
       return static_cast<double>(s.sizes.size());
     }}};

Statistics
summarise(const std::vector<Experiments>& models,
          std::size_t experiment,
          const Quantity& quantity)
{
  std::vector<double> values;
  values.reserve(models.size());
  for (const Experiments& model : models)
    values.push_back(quantity.of(model.scores[experiment]));
  return statisticsOf(values);
}

void
printExperimentHead()
{
  std::printf("%-10s", "");
  for (const char* name : experiment_names)
    std::printf("%16s", name);
  std::printf("\n");
}

/// Prints the histogram with sizes binned by powers of two. A bar gains one mark for
/// each doubling of the count.
void
printHistogram(const Histogram& histogram)
{
  constexpr double longest_bar = 14;
  std::printf("\nRegions by size, on a log scale\n%-10s", "points");
  for (const char* name : experiment_names)
    std::printf("%7s%-14s", "", name);
  for (std::size_t first = 1; first < histogram[0].size(); first *= 2) {
    const std::size_t end = std::min(2 * first, histogram[0].size());
    std::printf("\n%4zu-%-5zu", first, end - 1);
    for (const Indices& counts : histogram) {
      const Index count =
          std::accumulate(counts.begin() + first, counts.begin() + end, Index{0});
      const auto marks =
          static_cast<std::size_t>(std::min(std::log2(count + 1), longest_bar));
      std::printf("%6u %-14s", count, std::string(marks, '#').c_str());
    }
  }
  std::printf("\n\n");
}

} // namespace

Histogram
countSizes(const std::vector<Experiments>& models)
{
  std::vector<double> pcl_sizes;
  for (const Experiments& model : models)
    pcl_sizes.insert(
        pcl_sizes.end(), model.scores[0].sizes.begin(), model.scores[0].sizes.end());
  const auto [minimum, maximum, mean, deviation] = statisticsOf(pcl_sizes);
  Histogram histogram;
  for (std::size_t e = 0; e < histogram.size(); ++e) {
    histogram[e].resize(static_cast<std::size_t>(mean + deviation) + 1);
    for (const Experiments& model : models)
      for (const Index size : model.scores[e].sizes)
        if (size < histogram[e].size())
          ++histogram[e][size];
  }
  return histogram;
}

void
printResults(const std::vector<Experiments>& models)
{
  std::printf("Table 1 of the paper, on %zu models\n", models.size());
  printExperimentHead();
  for (const Quantity& quantity : quantities)
    for (std::size_t s = 0; s < statistic_names.size(); ++s) {
      std::printf("%-4s%-6s", statistic_names[s], quantity.symbol);
      for (std::size_t e = 0; e < experiment_names.size(); ++e)
        std::printf(quantity.format, summarise(models, e, quantity)[s]);
      std::printf("\n");
    }
  printHistogram(countSizes(models));
}

void
writeCsv(std::ostream& stream, const std::vector<Experiments>& models)
{
  io::writeCsvRow(stream,
                  {"input", "experiment", quantities[0].key, quantities[1].key});
  for (const Experiments& model : models)
    for (std::size_t e = 0; e < experiment_names.size(); ++e)
      io::writeCsvRow(stream,
                      {io::csvText(model.input),
                       io::csvText(experiment_names[e]),
                       io::csvNumber(quantities[0].of(model.scores[e])),
                       io::csvNumber(quantities[1].of(model.scores[e]))});
}

Json
toJson(const std::vector<Experiments>& models)
{
  Json report;
  for (const Experiments& model : models) {
    Json rows;
    for (std::size_t e = 0; e < experiment_names.size(); ++e)
      rows.push_back({{"experiment", experiment_names[e]},
                      {"mean_squared_error", model.scores[e].mean_squared_error},
                      {"regions", model.scores[e].sizes.size()}});
    report["inputs"].push_back({{"input", model.input}, {"rows", rows}});
  }
  const Histogram histogram = countSizes(models);
  for (std::size_t e = 0; e < experiment_names.size(); ++e) {
    Json entry{{"experiment", experiment_names[e]}};
    for (const Quantity& quantity : quantities)
      for (std::size_t s = 0; s < statistic_names.size(); ++s)
        entry[quantity.key][statistic_names[s]] = summarise(models, e, quantity)[s];
    entry["regions_by_size"] = histogram[e];
    report["summary"].push_back(entry);
  }
  return report;
}

} // namespace vsa_pcl::compare
