// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/epsg.h>
#include <vsa_pcl/io/table/epsg_ranges.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

bool
listsCode(std::string_view list, unsigned code)
{
  Words ranges;
  splitWords(list, ranges);
  return std::any_of(ranges.begin(), ranges.end(), [code](std::string_view range) {
    const std::size_t dash = range.find('-');
    const std::string_view last =
        dash == std::string_view::npos ? range : range.substr(dash + 1);
    return code >= parseCount(range.substr(0, dash)) && code <= parseCount(last);
  });
}

/// Returns 0 unless the text is one code, with or without a prefix that names EPSG.
unsigned
parseCode(std::string_view text)
{
  constexpr std::size_t min_code = 1024;
  constexpr std::size_t max_code = 32767;
  const std::string lower = lowerCase(trimmed(text));
  const std::size_t digits = lower.find_last_not_of("0123456789") + 1;
  const std::string prefix = lower.substr(0, digits);
  const bool is_epsg =
      prefix.empty() || prefix == "epsg" || prefix == "epsg " || prefix == "epsg:" ||
      prefix == "epsg: " || prefix == "epsg::" ||
      (startsWith(prefix, "urn:ogc:def:crs:epsg:") && prefix.back() == ':') ||
      prefix == "http://www.opengis.net/def/crs/epsg/0/" ||
      prefix == "https://www.opengis.net/def/crs/epsg/0/";
  const std::size_t code = parseCount(lower.substr(digits)).value_or(0);
  return is_epsg && code >= min_code && code <= max_code ? static_cast<unsigned>(code)
                                                         : 0;
}

} // namespace

CoordinateSystem
unitsOfCode(unsigned code)
{
  if (code > 0)
    for (const auto& [horizontal, vertical, codes] : epsg_ranges)
      if (listsCode(codes, code))
        return {horizontal, vertical};
  return {};
}

CoordinateSystem
unitsOfCodes(const CoordinateSystem& system)
{
  CoordinateSystem units{{}, unitsOfCode(system.vertical_code).vertical};
  for (const unsigned code : {system.horizontal_code, system.compound_code})
    if (const CoordinateSystem implied = unitsOfCode(code); implied.horizontal)
      units.complete(implied);
  return units;
}

bool
isUtm(unsigned code)
{
  // NAD83(2011), GDA2020, ETRS89, NAD27, NAD83, GDA94, and WGS 84 north and south.
  return listsCode("6328-6348 7846-7859 25828-25838 26701-26722 26901-26923 "
                   "28348-28358 32601-32660 32701-32760",
                   code);
}

std::optional<CoordinateSystem>
parseCrs(std::string_view text)
{
  CoordinateSystem system;
  if (text.empty())
    return system;
  const std::size_t plus = text.find('+');
  const unsigned first = parseCode(text.substr(0, plus));
  const CoordinateSystem units = unitsOfCode(first);
  if (first == 0 || (units.vertical && !units.horizontal))
    return std::nullopt;
  (units.vertical ? system.compound_code : system.horizontal_code) = first;
  if (plus == std::string_view::npos)
    return system;
  system.vertical_code = parseCode(text.substr(plus + 1));
  if (units.vertical || system.vertical_code == 0 ||
      unitsOfCode(system.vertical_code).horizontal)
    return std::nullopt;
  return system;
}

} // namespace vsa_pcl::io
