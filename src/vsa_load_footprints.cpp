// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/read_footprints.h>
#include <vsa_pcl/io/stream/file_error.h>

#include <pcl/console/print.h>
#include <pcl/io/impl/vsa_file_description.h>
#include <pcl/io/vsa_io.h>

namespace pcl::vsa {

int
loadFootprints(const std::string& path,
               std::vector<Footprint>& footprints,
               const CloudInfo& info,
               const std::string& id_field)
{
  const detail::FileDescription& description = info.describe();
  vsa_pcl::io::Cadastre cadastre;
  try {
    cadastre = vsa_pcl::io::readFootprints(path, {id_field, description.system});
  } catch (const vsa_pcl::io::FileError& error) {
    PCL_ERROR("[pcl::vsa::loadFootprints] %s\n", error.what());
    return -1;
  }
  for (const std::string& warning : cadastre.warnings)
    PCL_WARN("[pcl::vsa::loadFootprints] %s\n", warning.c_str());
  footprints.clear();
  for (auto& [id, polygons, attributes] : cadastre.footprints) {
    for (vsa_pcl::Rings& rings : polygons)
      for (vsa_pcl::Points2& ring : rings)
        for (Eigen::Vector2d& vertex : ring)
          vertex -= description.origin.head<2>();
    footprints.push_back({std::move(id), std::move(polygons), std::move(attributes)});
  }
  return 0;
}

} // namespace pcl::vsa
