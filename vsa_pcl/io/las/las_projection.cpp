// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_projection.h>
#include <vsa_pcl/io/las/wkt.h>

#include <map>

namespace vsa_pcl::io::las {
namespace {

constexpr RecordKind wkt_record{"LASF_Projection", 2112};
constexpr RecordKind keys_record{"LASF_Projection", 34735};
constexpr unsigned wkt_bit = 16;

/// By OGC's GeoTIFF standard.
namespace key {
constexpr unsigned model = 1024;
constexpr unsigned geographic_system = 2048;
constexpr unsigned projected_system = 3072;
constexpr unsigned projected_unit = 3076;
constexpr unsigned vertical_system = 4096;
constexpr unsigned vertical_unit = 4099;

constexpr unsigned geographic_model = 2;
/// From here on, a value is the user's own and none of EPSG's codes.
constexpr unsigned first_private = 32767;
} // namespace key

/// Those whose value is a code. After four words of heading, each has four: its number,
/// where its value is, a count and the value.
std::map<unsigned, unsigned>
readKeys(std::string_view record)
{
  constexpr Slot<std::uint16_t> words{0};
  constexpr std::size_t key_bytes = 8;
  std::map<unsigned, unsigned> keys;
  for (std::size_t at = key_bytes; at + key_bytes <= record.size(); at += key_bytes)
    if (const std::string_view entry = record.substr(at);
        words.in(entry, 1) == 0 && words.in(entry, 3) < key::first_private)
      keys[words.in(entry, 0)] = words.in(entry, 3);
  return keys;
}

/// The unit that has this code of EPSG's, or that the system with this code uses. Most
/// files name their units, so only the commonest systems are known.
std::optional<Unit>
unitOfCode(unsigned code)
{
  struct Codes {
    unsigned first;
    unsigned last;
    Unit unit;
  };
  constexpr Codes known[] = {{9001, 9001, metre},
                             {9002, 9002, foot},
                             {9003, 9003, us_foot},
                             {5702, 5702, us_foot}, // NGVD29 heights
                             {5703, 5703, metre},   // NAVD88 heights
                             {6360, 6360, us_foot},
                             {8228, 8228, foot},
                             {3857, 3857, metre}, // Web Mercator
                             {6328, 6348, metre}, // UTM, on five datums
                             {25828, 25838, metre},
                             {26701, 26722, metre},
                             {26901, 26923, metre},
                             {32601, 32661, metre},
                             {32701, 32761, metre}};
  for (const auto& [first, last, unit] : known)
    if (code >= first && code <= last)
      return unit;
  return std::nullopt;
}

CoordinateSystem
readGeoTiff(std::string_view record)
{
  std::map<unsigned, unsigned> keys = readKeys(record);
  CoordinateSystem system{unitOfCode(keys[key::projected_unit]),
                          unitOfCode(keys[key::vertical_unit]),
                          keys[key::projected_system],
                          keys[key::vertical_system]};
  system.complete(
      {unitOfCode(system.horizontal_code), unitOfCode(system.vertical_code)});
  if (keys[key::model] == key::geographic_model && system.horizontal_code == 0) {
    system.horizontal = degree;
    system.horizontal_code = keys[key::geographic_system];
  }
  return system;
}

} // namespace

CoordinateSystem
coordinateSystemOf(const File& file)
{
  CoordinateSystem first = readGeoTiff(file.contentOf(keys_record));
  CoordinateSystem second = readWkt(file.contentOf(wkt_record));
  if ((header::encoding.in(file.head) & wkt_bit) != 0)
    std::swap(first, second);
  first.complete(second);
  return first;
}

} // namespace vsa_pcl::io::las
