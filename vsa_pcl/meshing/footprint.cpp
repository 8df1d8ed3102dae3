// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/footprint.h>

#include <set>

namespace vsa_pcl {

Eigen::AlignedBox2d
boundsOf(const Footprint& footprint)
{
  Eigen::AlignedBox2d box;
  for (const Rings& rings : footprint.polygons)
    for (const Points2& ring : rings)
      for (const Eigen::Vector2d& vertex : ring) {
        require(vertex.allFinite(),
                "The footprint '" + footprint.id +
                    "' has a coordinate that is not finite.");
        box.extend(vertex);
      }
  return box;
}

void
validate(const Footprints& footprints)
{
  require(!footprints.empty(), "The list of footprints is empty.");
  std::set<std::string_view> ids;
  Eigen::AlignedBox2d all;
  std::vector<double> sizes;
  for (const Footprint& footprint : footprints) {
    require(!footprint.id.empty(), "A footprint has an empty id.");
    require(ids.insert(footprint.id).second,
            "Two footprints have the id '" + footprint.id + "'.");
    if (const Eigen::AlignedBox2d box = boundsOf(footprint); !box.isEmpty()) {
      all.extend(box);
      sizes.push_back(box.diagonal().norm());
    }
  }
  require(!sizes.empty(), "No footprint has a polygon.");
  // That is a few hundred metres in degrees, and under a building's size in any unit.
  constexpr double size_in_degrees = 0.004;
  const Eigen::AlignedBox2d globe(Eigen::Vector2d(-360, -180),
                                  Eigen::Vector2d(360, 180));
  require(
      !globe.contains(all) || quantile(sizes, 0.5) > size_in_degrees,
      "The footprints are in degrees of longitude and latitude. Project them into the "
      "cloud's coordinate system, for example with ogr2ogr -t_srs or GeoPandas' "
      "to_crs.");
}

} // namespace vsa_pcl
