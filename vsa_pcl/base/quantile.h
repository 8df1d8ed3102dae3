// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <algorithm>
#include <vector>

namespace vsa_pcl {

/// Returns the quantile of `measure(item)` at the fraction `share`, from 0 to 1,
/// without interpolation. `items` must not be empty.
template <typename Items, typename Measure>
double
quantile(const Items& items, double share, const Measure& measure)
{
  std::vector<double> values(items.size());
  std::transform(items.begin(), items.end(), values.begin(), measure);
  const auto nth =
      values.begin() + static_cast<std::ptrdiff_t>(share * (values.size() - 1));
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

template <typename Numbers>
double
quantile(const Numbers& numbers, double share)
{
  return quantile(numbers, share, [](auto number) { return number; });
}

} // namespace vsa_pcl
