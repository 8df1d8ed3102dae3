// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/write_meshing.h>

#include <pcl/console/print.h>
#include <pcl/io/impl/vsa_file_description.h>
#include <pcl/io/vsa_io.h>
#include <pcl/segmentation/impl/vsa_colours.h>

namespace pcl::vsa::detail {

int
saveMesh(const std::string& path, const Meshed& meshed, const CloudInfo& info)
{
  if (meshed.meshing.mesh.polygons.empty()) {
    PCL_ERROR("[pcl::vsa::saveMesh] The mesher has no mesh. Call reconstruct first.\n");
    return -1;
  }
  Meshed moved = meshed;
  const FileDescription& description = info.describe();
  vsa_pcl::io::translate(moved.meshing, description.origin);
  for (vsa_pcl::Region& region : moved.regions.list) {
    region.centroid += description.origin;
    region.plane.centre += description.origin;
    if (region.curved) {
      region.curved->centre += description.origin;
      region.curved->surface.anchor += description.origin;
    }
  }
  vsa_pcl::io::OutputStyle style{std::vector<std::uint32_t>(moved.regions.list.size()),
                                 colourRegions(moved.regions),
                                 description.system};
  std::iota(style.names.begin(), style.names.end(), 1);
  try {
    vsa_pcl::io::OutputFile file(path);
    if (vsa_pcl::io::extensionOf(path) == ".csv")
      writePlaneTable(file, moved.meshing, moved.regions, style);
    else
      writeMeshing(file, moved.meshing, style);
    file.commit();
  } catch (const vsa_pcl::io::FileError& error) {
    PCL_ERROR("[pcl::vsa::saveMesh] %s\n", error.what());
    return -1;
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::vsa::saveMesh] %s\n", error.what());
    return -1;
  }
  return 0;
}

} // namespace pcl::vsa::detail
