// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/cloud/sites.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <array>
#include <tuple>

namespace vsa_pcl {
namespace {

constexpr int bits_per_axis = 10;
constexpr unsigned cells_per_axis = 1U << bits_per_axis;
/// So few points are near each other in any order.
constexpr std::size_t short_run = 8;

struct Entry {
  Eigen::Vector3f point;
  Index row;
};

struct Key {
  std::uint32_t code;
  Index position;
};

std::uint32_t
spreadBits(std::uint32_t bits)
{
  bits = (bits | bits << 16) & 0x030000FFU;
  bits = (bits | bits << 8) & 0x0300F00FU;
  bits = (bits | bits << 4) & 0x030C30C3U;
  return (bits | bits << 2) & 0x09249249U;
}

/// Stable.
void
sortByCode(std::vector<Key>& keys)
{
  if (keys.size() < cells_per_axis) {
    std::sort(keys.begin(), keys.end(), [](Key a, Key b) {
      return std::tie(a.code, a.position) < std::tie(b.code, b.position);
    });
    return;
  }
  std::vector<Key> sorted(keys.size());
  for (int shift = 0; shift < 3 * bits_per_axis; shift += bits_per_axis) {
    std::array<Index, cells_per_axis + 1> next{};
    for (const Key key : keys)
      ++next[(key.code >> shift) % cells_per_axis + 1];
    for (unsigned digit = 0; digit < cells_per_axis; ++digit)
      next[digit + 1] += next[digit];
    for (const Key key : keys)
      sorted[next[(key.code >> shift) % cells_per_axis]++] = key;
    keys.swap(sorted);
  }
}

/// Sorts on a grid over the entries' own box, and then within each cell, so that one
/// far point costs a level of recursion and no resolution. Equal points end side by
/// side.
void
sortInSpace(Entry* entries, std::size_t count)
{
  if (count <= short_run) {
    std::sort(entries, entries + count, [](const Entry& a, const Entry& b) {
      return std::tie(a.point.x(), a.point.y(), a.point.z(), a.row) <
             std::tie(b.point.x(), b.point.y(), b.point.z(), b.row);
    });
    return;
  }
  Eigen::AlignedBox3f box;
  for (std::size_t i = 0; i < count; ++i)
    box.extend(entries[i].point);
  const float extent = box.sizes().maxCoeff();
  if (extent == 0)
    return;

  const double scale = (cells_per_axis - 0.5) / extent;
  std::vector<Key> keys(count);
  for (Index i = 0; i < count; ++i) {
    const Eigen::Vector3i cell =
        ((entries[i].point - box.min()).cast<double>() * scale).cast<int>();
    keys[i] = {spreadBits(cell.x()) | spreadBits(cell.y()) << 1 |
                   spreadBits(cell.z()) << 2,
               i};
  }
  sortByCode(keys);
  {
    const std::vector<Entry> unsorted(entries, entries + count);
    for (std::size_t i = 0; i < count; ++i)
      entries[i] = unsorted[keys[i].position];
  }
  for (std::size_t first = 0, last = 0; first < count; first = last) {
    while (last < count && keys[last].code == keys[first].code)
      ++last;
    if (last - first > 1)
      sortInSpace(entries + first, last - first);
  }
}

} // namespace

Indices
Sites::firstRows() const
{
  Indices first(rows.size());
  for (Index site = 0; site < rows.size(); ++site)
    first[site] = rows[site][0];
  return first;
}

Sites
findSites(const Points& input)
{
  std::vector<Entry> entries;
  entries.reserve(input.size());
  for (Index row = 0; row < input.size(); ++row)
    if (isValid(input[row]))
      entries.push_back({input[row], row});
  Sites sites;
  if (entries.empty())
    return sites;
  sortInSpace(entries.data(), entries.size());

  const Eigen::Vector3f origin = entries[entries.size() / 2].point;
  sites.origin = origin.cast<double>();
  sites.points.reserve(entries.size());
  sites.rows.starts.reserve(entries.size() + 1);
  sites.rows.items.reserve(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    sites.rows.items.push_back(entries[i].row);
    if (i + 1 == entries.size() || entries[i + 1].point != entries[i].point) {
      sites.points.emplace_back(entries[i].point - origin);
      sites.rows.closeList();
    }
  }
  return sites;
}

} // namespace vsa_pcl
