// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/vsa.h>

#include <pcl/conversions.h>
#include <pcl/point_types.h>
#include <pcl/segmentation/impl/vsa_input.hpp>
#include <pcl/segmentation/proxy_tracker.h>

namespace pcl {
namespace {

vsa_pcl::Meshing
meshMap(const vsa_pcl::PlaneMap& map)
{
  vsa_pcl::Context context;
  vsa_pcl::ScanView view{vsa_pcl::BasicVectorView<double>(map.points), map.normals};
  view.sensor = vsa_pcl::Sensor::none;
  const vsa_pcl::Scan scan = vsa_pcl::prepare(view, context);
  return vsa_pcl::mesh(scan,
                       vsa_pcl::fitLabels(scan, map.labels, context),
                       {vsa_pcl::MeshMethod::surface, map.tolerance},
                       context);
}

} // namespace

void
ProxyTracker::warmStart(vsa::SegmentationBase& segmenter) const
{
  warmStart(segmenter, Eigen::Affine3d::Identity());
}

void
ProxyTracker::warmStart(vsa::SegmentationBase& segmenter,
                        const Eigen::Affine3d& pose) const
{
  vsa::detail::reportErrors("ProxyTracker::warmStart", [&] {
    segmenter.editSettings().start = tracker_.startFor(pose.matrix());
  });
}

bool
ProxyTracker::track(const vsa::SegmentationBase& segmenter,
                    const std::optional<Eigen::Matrix4d>& pose)
{
  ids_.clear();
  bool has_succeeded = false;
  vsa::detail::reportErrors("ProxyTracker::update", [&] {
    const auto found = segmenter.getSegmented();
    vsa_pcl::require(found != nullptr,
                     "The segmenter has no result. Call its extract first.");
    ids_ = tracker_.update(found->scan, found->regions, pose);
    has_succeeded = true;
  });
  return has_succeeded;
}

bool
ProxyTracker::update(const vsa::SegmentationBase& segmenter)
{
  return track(segmenter, std::nullopt);
}

bool
ProxyTracker::update(const vsa::SegmentationBase& segmenter,
                     const Eigen::Affine3d& pose)
{
  return track(segmenter, pose.matrix());
}

const std::vector<std::uint32_t>&
ProxyTracker::getIds() const
{
  return ids_;
}

std::vector<vsa::MapPlane>
ProxyTracker::getMap() const
{
  PolygonMesh mesh;
  return getMap(mesh);
}

std::vector<vsa::MapPlane>
ProxyTracker::getMap(PolygonMesh& mesh) const
{
  mesh = {};
  std::vector<vsa::MapPlane> planes;
  vsa::detail::reportErrors("ProxyTracker::getMap", [&] {
    const vsa_pcl::PlaneMap map = tracker_.map();
    for (std::size_t p = 0; p < map.ids.size(); ++p)
      planes.push_back(
          {map.ids[p], map.planes[p].normal, map.planes[p].offset(), map.scans[p], {}});
    if (planes.empty())
      return;
    const vsa_pcl::Meshing made = meshMap(map);
    for (std::size_t p = 0; p < made.shapes.size(); ++p)
      for (const std::vector<vsa_pcl::Vertices>& rings : made.shapes[p].outlines)
        planes[p].outlines.push_back({rings[0], {rings.begin() + 1, rings.end()}});
    PointCloud<PointXYZ> vertices;
    for (const Eigen::Vector3d& vertex : made.mesh.vertices)
      vertices.emplace_back(PointXYZ()).getVector3fMap() = vertex.cast<float>();
    toPCLPointCloud2(vertices, mesh.cloud);
    for (const vsa_pcl::Indices& polygon : made.mesh.polygons)
      mesh.polygons.emplace_back().vertices.assign(polygon.begin(), polygon.end());
  });
  return planes;
}

void
ProxyTracker::reset()
{
  tracker_.reset();
  ids_.clear();
}

} // namespace pcl
