// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/words.h>

namespace vsa_pcl::io {

/// A JSON array of `text(item)` for each item.
template <typename Items, typename Text>
std::string
jsonList(const Items& items, const Text& text)
{
  std::string list;
  for (const auto& item : items)
    list.append(list.empty() ? "" : ",").append(text(item));
  return "[" + list + "]";
}

inline std::string
jsonNumbers(const std::vector<double>& numbers)
{
  return jsonList(numbers, [](double number) { return toText(number); });
}

} // namespace vsa_pcl::io
