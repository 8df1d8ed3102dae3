// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_projection.h>
#include <vsa_pcl/io/las/wkt.h>
#include <vsa_pcl/io/table/epsg.h>

#include <map>

namespace vsa_pcl::io::las {
namespace {

constexpr RecordKind wkt_record{"LASF_Projection", 2112};
constexpr RecordKind keys_record{"LASF_Projection", 34735};
constexpr unsigned wkt_bit = 16;

/// Key IDs and values from OGC's GeoTIFF standard.
namespace key {
constexpr unsigned model = 1024;
constexpr unsigned geographic_system = 2048;
constexpr unsigned projected_system = 3072;
constexpr unsigned projected_unit = 3076;
constexpr unsigned vertical_system = 4096;
constexpr unsigned vertical_unit = 4099;

constexpr unsigned geographic_model = 2;
/// Values from this one on are user-defined, and are not EPSG codes.
constexpr unsigned first_private = 32767;
} // namespace key

/// Returns the GeoTIFF keys whose value is a code. The directory has a header of four
/// 16-bit words, and four more per key: its ID, the location of its value, a count and
/// the value.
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

/// Returns the unit of length that has this EPSG code.
std::optional<Unit>
unitWithCode(unsigned code)
{
  constexpr std::pair<unsigned, Unit> known[] = {{1025, {0.001}},
                                                 {1033, {0.01}},
                                                 {9001, metre},
                                                 {9002, foot},
                                                 {9003, us_foot},
                                                 {9036, {1000}}};
  for (const auto& [own_code, unit] : known)
    if (code == own_code)
      return unit;
  return std::nullopt;
}

CoordinateSystem
readGeoTiff(std::string_view record)
{
  std::map<unsigned, unsigned> keys = readKeys(record);
  CoordinateSystem system{unitWithCode(keys[key::projected_unit]),
                          unitWithCode(keys[key::vertical_unit]),
                          keys[key::projected_system],
                          keys[key::vertical_system]};
  if (keys[key::model] == key::geographic_model && system.horizontal_code == 0) {
    system.horizontal = degree;
    system.horizontal_code = keys[key::geographic_system];
  }
  return system;
}

} // namespace

CoordinateSystem
coordinateSystemOf(const File& file, std::vector<std::string>& warnings)
{
  CoordinateSystem first = readGeoTiff(file.contentOf(keys_record));
  CoordinateSystem second = readWkt(file.contentOf(wkt_record), warnings);
  const bool prefers_wkt = (header::encoding.in(file.head) & wkt_bit) != 0;
  if (prefers_wkt)
    std::swap(first, second);
  const bool states_z_unit = first.vertical || second.vertical;
  first.complete(unitsOfCodes(first));
  second.complete(unitsOfCodes(second));
  if (contradict(first.horizontal, second.horizontal) ||
      contradict(first.vertical, second.vertical))
    warnings.push_back(
        std::string(
            "its WKT and its GeoTIFF keys give different units; those of the ") +
        (prefers_wkt ? "WKT" : "keys") + " are used, unless -units names others");
  if (first.horizontal_code > 0 && first.horizontal_code != second.horizontal_code)
    second.compound_code = 0;
  first.complete(second);
  // American files in feet often name their vertical datum by its code in metres.
  if (!states_z_unit && first.isMixed() && first.vertical->metres == 1)
    warnings.push_back(
        "z is taken to be in m, as its EPSG code implies, although x and "
        "y are in " +
        first.horizontal->name() + "; if z is too, add -units " +
        first.horizontal->name());
  return first;
}

} // namespace vsa_pcl::io::las
