// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/sensor/float_stride.h>
#include <vsa_pcl/io/stream/scalar.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace vsa_pcl::io {
namespace {

constexpr std::size_t min_stride = 3;
constexpr std::size_t max_stride = 16;

/// Returns the ranks, from 0 to 1, of runs of consecutive values from all over the
/// array. Ranks make the columns comparable, whatever their units and outliers.
std::vector<std::vector<double>>
sampleRanks(const std::vector<char>& floats)
{
  constexpr std::size_t max_runs = 32;
  constexpr std::size_t run_length = 1024;
  const std::size_t count = floats.size() / sizeof(float);
  const std::size_t step = std::max(run_length, count / max_runs);
  std::vector<std::vector<double>> runs;
  std::vector<double> sorted;
  for (std::size_t start = 0; start < count; start += step) {
    std::vector<double>& run = runs.emplace_back();
    for (std::size_t i = start; i < std::min(count, start + run_length); ++i) {
      const auto value = load<float>(&floats[i * sizeof(float)]);
      run.push_back(std::isnan(value) ? std::numeric_limits<float>::max() : value);
    }
    sorted.insert(sorted.end(), run.begin(), run.end());
  }
  std::sort(sorted.begin(), sorted.end());
  for (std::vector<double>& run : runs)
    for (double& value : run) {
      const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value);
      value = static_cast<double>((first - sorted.begin()) + (last - sorted.begin())) /
              static_cast<double>(2 * sorted.size());
    }
  return runs;
}

} // namespace

std::optional<std::size_t>
estimateStride(const std::vector<char>& floats)
{
  std::array<double, max_stride + 1> amdf{}; // Indexed by the lag
  double pairs = 0;
  for (const std::vector<double>& run : sampleRanks(floats))
    for (std::size_t i = 0; i + max_stride < run.size(); ++i, ++pairs)
      for (std::size_t lag = min_stride; lag <= max_stride; ++lag)
        amdf[lag] += std::abs(run[i + lag] - run[i]);
  const auto lags = amdf.begin() + min_stride;
  const auto best =
      static_cast<std::size_t>(std::min_element(lags, amdf.end()) - amdf.begin());
  const double depth = *std::max_element(lags, amdf.end()) - amdf[best];

  // Multiples of the stride are minima too, and deeper ones if lasers take turns. So
  // the smallest divisor that is half as deep wins. Three needs to be nearly as deep,
  // since normals or colours in a point of six floats can resemble its coordinates.
  constexpr double max_loss = 0.5;
  constexpr double max_loss_of_three = 0.15;
  std::size_t stride = min_stride;
  while (best % stride != 0 || amdf[stride] - amdf[best] > max_loss * depth)
    ++stride;
  if (stride == 3 && amdf[stride] - amdf[best] > max_loss_of_three * depth)
    return std::nullopt;

  // The difference of two ranks has a standard deviation of about 0.25. This is three
  // standard deviations of the difference between two sums.
  const double margin = std::sqrt(pairs);
  for (std::size_t lag = min_stride; lag <= max_stride; ++lag)
    if (lag % stride != 0 && amdf[lag] - amdf[stride] <= margin)
      return std::nullopt;
  return stride;
}

} // namespace vsa_pcl::io
