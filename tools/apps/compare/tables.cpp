// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/tables.h>
#include <vsa_pcl/io/gis/csv.h>

#include <boost/algorithm/string/join.hpp>
#include <nlohmann/json.hpp>

#include <cstdio>

namespace vsa_pcl::compare {
namespace {

using Json = nlohmann::ordered_json;

std::string
formatted(const char* format, double value)
{
  std::array<char, 32> text{'-'};
  if (!std::isnan(value))
    std::snprintf(text.data(), text.size(), format, value);
  return text.data();
}

/// Prints a line with a cell for each measure.
template <typename Cell>
void
printLine(const std::string& method, const Cell& cell)
{
  std::printf("%-24s", method.c_str());
  for (const Measure& measure : measures())
    std::printf("%11s", std::string(cell(measure)).c_str());
  std::printf("\n");
}

void
printHead()
{
  printLine("",
            [](const Measure& measure) { return std::string(measure.title) + ' '; });
}

/// Returns the keys or the titles of the measures in which the row beats ours.
std::vector<std::string>
wins(const Comparison& comparison, const Row& row, const char* Measure::*name)
{
  std::vector<std::string> names;
  for (const Measure& measure : measures())
    if (beats(row, comparison.rows.back(), measure))
      names.emplace_back(measure.*name);
  return names;
}

/// For one of PCL's methods, its row paired with ours, for each input on which it ran.
using RowPairs = std::vector<std::pair<const Row*, const Row*>>;

std::vector<RowPairs>
pairRows(const std::vector<Comparison>& comparisons)
{
  // Only the last of PCL's rows can be missing for an input.
  std::vector<RowPairs> methods;
  for (const Comparison& each : comparisons) {
    methods.resize(std::max(methods.size(), each.rows.size() - 1));
    for (std::size_t row = 0; row + 1 < each.rows.size(); ++row)
      methods[row].emplace_back(&each.rows[row], &each.rows.back());
  }
  return methods;
}

/// Returns the median ratio of PCL's value to ours. Inputs differ in size and unit, so
/// only ratios are comparable.
double
medianRatio(const RowPairs& pairs, const Measure& measure)
{
  std::vector<double> ratios;
  for (const auto& [theirs, ours] : pairs)
    if (const double ratio = measure.of(*theirs) / measure.of(*ours);
        std::isfinite(ratio))
      ratios.push_back(ratio);
  if (ratios.empty())
    return std::numeric_limits<double>::quiet_NaN();
  std::sort(ratios.begin(), ratios.end());
  return (ratios[ratios.size() / 2] + ratios[(ratios.size() - 1) / 2]) / 2;
}

std::size_t
countWins(const RowPairs& pairs, const Measure& measure)
{
  return std::count_if(pairs.begin(), pairs.end(), [&](const auto& pair) {
    return beats(*pair.first, *pair.second, measure);
  });
}

} // namespace

std::string
figureOf(const Row& row, const Measure& measure)
{
  return formatted(measure.format, measure.scale * measure.of(row));
}

void
printTable(const Comparison& comparison)
{
  std::printf("%s: %zu points, with %s normals; coverage is within %g\n",
              comparison.input.c_str(),
              comparison.points,
              comparison.estimated_normals ? "estimated" : "the file's",
              comparison.tolerance);
  printHead();
  for (const Row& row : comparison.rows)
    printLine(row.method, [&](const Measure& measure) {
      return figureOf(row, measure) +
             (beats(row, comparison.rows.back(), measure) ? '*' : ' ');
    });
  for (const Row& row : comparison.rows) {
    std::printf("  %s: %s\n", row.method.c_str(), row.settings.c_str());
    if (const auto titles = wins(comparison, row, &Measure::title); !titles.empty())
      std::printf("    * beats VSA in: %s\n", boost::join(titles, "; ").c_str());
  }
  std::printf("\n");
  std::fflush(stdout);
}

void
printSummary(const std::vector<Comparison>& comparisons)
{
  std::printf("Summary of %zu inputs: the median of PCL's figure over VSA's\n",
              comparisons.size());
  printHead();
  for (const RowPairs& pairs : pairRows(comparisons)) {
    printLine(pairs[0].first->method, [&](const Measure& measure) {
      return formatted("%.3gx", medianRatio(pairs, measure)) + ' ';
    });
    printLine("  inputs where it wins", [&](const Measure& measure) {
      return std::to_string(countWins(pairs, measure)) + ' ';
    });
  }
  std::printf("\n");
}

void
writeCsv(std::ostream& stream, const std::vector<Comparison>& comparisons)
{
  std::vector<std::string> cells{"input", "points", "tolerance", "method"};
  for (const Measure& measure : measures())
    cells.emplace_back(measure.key);
  cells.insert(cells.end(), {"beats_vsa_in", "settings"});
  io::writeCsvRow(stream, cells);
  for (const Comparison& comparison : comparisons)
    for (const Row& row : comparison.rows) {
      cells = {io::csvText(comparison.input),
               std::to_string(comparison.points),
               io::csvNumber(comparison.tolerance),
               io::csvText(row.method)};
      for (const Measure& measure : measures())
        cells.push_back(io::csvNumber(measure.of(row)));
      cells.push_back(
          io::csvText(boost::join(wins(comparison, row, &Measure::key), " ")));
      cells.push_back(io::csvText(row.settings));
      io::writeCsvRow(stream, cells);
    }
}

Json
toJson(const std::vector<Comparison>& comparisons)
{
  Json report{{"inputs", Json::array()}, {"summary", Json::array()}};
  for (const Comparison& comparison : comparisons) {
    Json rows = Json::array();
    for (const Row& row : comparison.rows) {
      rows.push_back({{"method", row.method}, {"settings", row.settings}});
      for (const Measure& measure : measures())
        rows.back()[measure.key] = measure.of(row);
      rows.back()["regions"] = row.score.regions; // As an integer
      rows.back()["beats_vsa_in"] = wins(comparison, row, &Measure::key);
    }
    report["inputs"].push_back({{"input", comparison.input},
                                {"points", comparison.points},
                                {"tolerance", comparison.tolerance},
                                {"rows", rows}});
  }
  for (const RowPairs& pairs : pairRows(comparisons)) {
    Json entry{{"method", pairs[0].first->method}};
    for (const Measure& measure : measures()) {
      entry["median_over_vsa"][measure.key] = medianRatio(pairs, measure);
      entry["wins"][measure.key] = countWins(pairs, measure);
    }
    report["summary"].push_back(entry);
  }
  return report;
}

} // namespace vsa_pcl::compare
