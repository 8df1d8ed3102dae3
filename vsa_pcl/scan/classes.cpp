// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/scan/classes.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// The low and the high noise of the ASPRS.
bool
isNoiseClass(int code)
{
  return code == 7 || code == 18;
}

bool
isWithheld(const Classification& classification, std::size_t row)
{
  return !classification.withheld.empty() && classification.withheld[row];
}

} // namespace

bool
hasBuildingClass(const Classification& classification, const ClassChoice& choice)
{
  const std::vector<std::uint16_t>& codes = classification.codes;
  if (!classification.is_asprs || choice.isGiven())
    return false;
  const std::size_t count =
      std::count(codes.begin(), codes.end(), Classification::building);
  return count > 0 && count < codes.size();
}

std::vector<bool>
findExcludedRows(const Classification& classification, const ClassChoice& choice)
{
  if (choice.all || (choice.classes.empty() && !classification.is_asprs))
    return {};
  std::vector<bool> excluded(classification.codes.size());
  for (std::size_t row = 0; row < excluded.size(); ++row) {
    const int code = classification.codes[row];
    const bool is_wanted =
        choice.classes.empty() ? !isNoiseClass(code) : choice.classes.count(code) > 0;
    // Noise is often withheld as well, and a user who asks for noise wants all of it.
    excluded[row] = !is_wanted || (!choice.withheld && !isNoiseClass(code) &&
                                   isWithheld(classification, row));
  }
  if (std::find(excluded.begin(), excluded.end(), true) == excluded.end())
    return {};
  return excluded;
}

std::vector<std::size_t>
findGroundRows(const Classification& classification, const std::vector<bool>& excluded)
{
  std::vector<std::size_t> ground;
  std::vector<std::size_t> others;
  for (std::size_t row = 0; row < excluded.size(); ++row)
    if (const int code = classification.codes[row];
        excluded[row] && !isNoiseClass(code) && !isWithheld(classification, row))
      (code == Classification::ground ? ground : others).push_back(row);
  return ground.empty() ? others : ground;
}

} // namespace vsa_pcl
