// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/adjacent_regions.h>
#include <vsa_pcl/meshing/warnings.h>
#include <vsa_pcl/vsa.h>

#include <pcl/console/print.h>
#include <pcl/conversions.h>
#include <pcl/point_types.h>
#include <pcl/segmentation/impl/vsa_input.hpp>
#include <pcl/segmentation/impl/vsa_search.hpp>
#include <pcl/surface/proxy_mesher.h>

namespace pcl {
namespace vsa::detail {

template <typename PointT>
PointT
toPoint(const Eigen::Vector3d& position)
{
  PointT point{};
  point.x = static_cast<float>(position.x());
  point.y = static_cast<float>(position.y());
  point.z = static_cast<float>(position.z());
  return point;
}

} // namespace vsa::detail

template <typename PointT>
std::shared_ptr<const vsa::detail::Segmented>
ProxyMesher<PointT>::findSegmented(vsa_pcl::Context& context) const
{
  const Indices* indices = fake_indices_ ? nullptr : indices_.get();
  if (handed_ && handed_->cloud == input_ && handed_->indices.get() == indices) {
    vsa_pcl::require(
        handed_->segmented != nullptr,
        "The segmenter had no result. Call its extract before setSegmentation.");
    vsa_pcl::require(!segments_.empty(), "There are no segments.");
    vsa_pcl::require(!tree_ || input_->size() == handed_->segmented->scan.row_count,
                     "The cloud to search has changed since it was segmented.");
    vsa_pcl::require(
        !up_ || up_->template cast<double>().stableNormalized().isApprox(
                    handed_->segmented->scan.up, 1e-6),
        "The segmenter had another up direction. Call its setUpDirection.");
    if (info_.describe().view.classification &&
        !handed_->segmented->scan.classes.classification)
      PCL_WARN("[pcl::ProxyMesher::reconstruct] The file's classes are not used, since "
               "the segmenter had no cloud info. Call its setCloudInfo.\n");
    return handed_->segmented;
  }

  vsa::detail::Input input(input_, indices);
  input.setNormals(*input_);
  input.setInfo(info_);
  vsa_pcl::require(!segments_.empty(), "There are no segments.");
  vsa_pcl::Labels labels(input_->size(), vsa_pcl::unassigned);
  for (std::size_t segment = segments_.size(); segment-- > 0;)
    for (const index_t index : segments_[segment].indices) {
      vsa::detail::requireInRange(index, labels.size(), "A segment's index");
      labels[index] = static_cast<vsa_pcl::Label>(segment);
    }
  const auto segmented = std::make_shared<vsa::detail::Segmented>();
  vsa_pcl::ScanView view = input.view(viewpoint_);
  view.for_buildings = settings_.method == vsa_pcl::MeshMethod::building;
  view.sensor = static_cast<vsa_pcl::Sensor>(sensor_);
  if (up_)
    view.up = up_->template cast<double>();
  segmented->scan = vsa_pcl::prepare(view, context);
  if (const std::string& warning = segmented->scan.warning; !warning.empty())
    PCL_WARN("[pcl::ProxyMesher::reconstruct] %s\n", warning.c_str());
  segmented->regions = vsa_pcl::fitLabels(segmented->scan, labels, context);
  return segmented;
}

template <typename PointT>
void
ProxyMesher<PointT>::buildMesh()
{
  result_ = {};
  vsa::detail::reportErrors("ProxyMesher::reconstruct", [&] {
    vsa_pcl::Context context = vsa::detail::makeContext(threads_, progress_);
    vsa_pcl::MeshSettings settings = settings_;
    settings.neighbourhood =
        vsa::detail::withSearch(settings_.neighbourhood, tree_, input_);
    const auto segmented = findSegmented(context);
    const vsa_pcl::Scan& scan = segmented->scan;
    std::optional<vsa_pcl::Regions> regular;
    if (regularize_)
      regular = vsa_pcl::regularize(scan, segmented->regions, context);
    const vsa_pcl::Regions& regions = regular ? *regular : segmented->regions;
    vsa_pcl::Meshing& meshing = result_.meshing =
        vsa_pcl::mesh(scan, regions, settings, context);
    result_.regions.list = meshing.refitted ? meshing.refitted->list : regions.list;
    result_.regions.sought_curves = regions.sought_curves;
    meshing.refitted.reset();
  });
  if (!result_.meshing.shapes.empty())
    result_.meshing.shapes.resize(segments_.size());
  std::vector<std::uint32_t> names(segments_.size());
  std::iota(names.begin(), names.end(), 0);
  for (const vsa_pcl::Omission& omission : result_.meshing.omissions)
    PCL_WARN("[pcl::ProxyMesher::reconstruct] %s\n", describe(omission, names).c_str());
  for (const std::string& fault : listWarnings(result_.meshing,
                                               {"setGroundHeight",
                                                "MeshMethod::OBJECTS",
                                                "MeshMethod::BUILDING",
                                                "setPrimitiveTypes",
                                                "setUpDirection"}))
    PCL_WARN("[pcl::ProxyMesher::reconstruct] %s\n", fault.c_str());
}

template <typename PointT>
template <typename VertexT>
void
ProxyMesher<PointT>::copyMesh(pcl::PointCloud<VertexT>& points,
                              std::vector<Vertices>& polygons) const
{
  pcl::PointCloud<VertexT> vertices;
  if (input_)
    vertices.header = input_->header;
  for (const Eigen::Vector3d& position : result_.meshing.mesh.vertices)
    vertices.push_back(vsa::detail::toPoint<VertexT>(position));
  points = std::move(vertices);
  polygons.resize(result_.meshing.mesh.polygons.size());
  for (std::size_t p = 0; p < polygons.size(); ++p)
    polygons[p].vertices.assign(result_.meshing.mesh.polygons[p].begin(),
                                result_.meshing.mesh.polygons[p].end());
}

template <typename PointT>
void
ProxyMesher<PointT>::performReconstruction(PolygonMesh& output)
{
  buildMesh();
  pcl::PointCloud<PointXYZ> vertices;
  copyMesh(vertices, output.polygons);
  output.header = vertices.header;
  output.cloud = {};
  if (!vertices.empty())
    toPCLPointCloud2(vertices, output.cloud);
}

template <typename PointT>
void
ProxyMesher<PointT>::performReconstruction(pcl::PointCloud<PointT>& points,
                                           std::vector<Vertices>& polygons)
{
  buildMesh();
  copyMesh(points, polygons);
}

// The base class would dereference a null input, and copy the whole cloud into the
// mesh.
template <typename PointT>
void
ProxyMesher<PointT>::reconstruct(PolygonMesh& output)
{
  performReconstruction(output);
}

template <typename PointT>
void
ProxyMesher<PointT>::reconstruct(pcl::PointCloud<PointT>& points,
                                 std::vector<Vertices>& polygons)
{
  performReconstruction(points, polygons);
}

template <typename PointT>
Indices
ProxyMesher<PointT>::getPolygonSegments() const
{
  const vsa_pcl::Mesh& mesh = result_.meshing.mesh;
  const vsa_pcl::Labels regions = getUsedMethod() == vsa::MeshMethod::SURFACE
                                      ? vsa_pcl::findAdjacentRegions(mesh)
                                      : mesh.regions;
  return {regions.begin(), regions.end()};
}

template <typename PointT>
Indices
ProxyMesher<PointT>::getCrackPolygons() const
{
  const vsa_pcl::Labels& regions = result_.meshing.mesh.regions;
  Indices cracks;
  if (getUsedMethod() == vsa::MeshMethod::SURFACE)
    for (std::size_t p = 0; p < regions.size(); ++p)
      if (regions[p] == vsa_pcl::unassigned)
        cracks.push_back(static_cast<index_t>(p));
  return cracks;
}

template <typename PointT>
std::vector<vsa::Building>
ProxyMesher<PointT>::getBuildings() const
{
  std::vector<vsa::Building> buildings;
  buildings.reserve(result_.meshing.buildings.size());
  for (const vsa_pcl::Building& b : result_.meshing.buildings)
    buildings.push_back({b.first_polygon,
                         b.polygon_count,
                         b.ground,
                         b.height,
                         b.volume,
                         b.rms_distance,
                         b.id,
                         b.is_fallback,
                         b.coverage,
                         b.doubt});
  return buildings;
}

template <typename PointT>
std::vector<vsa::Object>
ProxyMesher<PointT>::getObjects() const
{
  const vsa_pcl::Objects& found = result_.meshing.objects;
  std::vector<vsa::Object> objects;
  objects.reserve(found.list.size());
  for (const vsa_pcl::Object& own : found.list)
    objects.push_back({{},
                       own.support,
                       static_cast<vsa::ObjectShape>(own.shape),
                       {own.box.centre, own.box.axes, own.box.size},
                       own.volume,
                       own.unsupported,
                       own.inferred,
                       own.doubt,
                       own.first_polygon,
                       own.polygon_count});
  for (std::size_t row = 0; row < found.labels.size(); ++row)
    if (found.labels[row] != vsa_pcl::unassigned)
      objects[found.labels[row]].indices.push_back(static_cast<index_t>(row));
  return objects;
}

template <typename PointT>
std::vector<vsa::Support>
ProxyMesher<PointT>::getSupports() const
{
  std::vector<vsa::Support> supports;
  for (const vsa_pcl::Support& own : result_.meshing.objects.supports) {
    vsa::Support& support = supports.emplace_back();
    support.segments.assign(own.regions.begin(), own.regions.end());
    support.plane << own.plane.normal, own.plane.offset();
    support.hull = own.hull;
    support.is_floor = own.is_floor;
  }
  return supports;
}

template <typename PointT>
std::vector<vsa::Edge>
ProxyMesher<PointT>::getEdges() const
{
  std::vector<vsa::Edge> edges;
  edges.reserve(result_.meshing.edges.size());
  for (const auto& [regions, ends, angle, is_convex] : result_.meshing.edges)
    edges.push_back({{regions[0], regions[1]}, ends, angle, is_convex});
  return edges;
}

template <typename PointT>
std::vector<vsa::FaceKind>
ProxyMesher<PointT>::getPolygonKinds() const
{
  std::vector<vsa::FaceKind> kinds;
  kinds.reserve(result_.meshing.kinds.size());
  for (const vsa_pcl::FaceKind kind : result_.meshing.kinds)
    kinds.push_back(static_cast<vsa::FaceKind>(kind));
  return kinds;
}

template <typename PointT>
std::vector<vsa::SegmentShape>
ProxyMesher<PointT>::getSegmentShapes() const
{
  std::vector<vsa::SegmentShape> shapes;
  for (const vsa_pcl::RegionShape& shape : result_.meshing.shapes) {
    shapes.push_back({{},
                      shape.area,
                      shape.normal,
                      shape.rectangle,
                      shape.attitude.slope,
                      shape.attitude.azimuth});
    for (const std::vector<vsa::Outline::Ring>& rings : shape.outlines)
      shapes.back().outlines.push_back({rings[0], {rings.begin() + 1, rings.end()}});
  }
  return shapes;
}

template <typename PointT>
std::vector<PlanarRegion<PointT>, Eigen::aligned_allocator<PlanarRegion<PointT>>>
ProxyMesher<PointT>::getPlanarRegions() const
{
  std::vector<PlanarRegion<PointT>, Eigen::aligned_allocator<PlanarRegion<PointT>>>
      regions;
  for (const vsa_pcl::RegionShape& shape : result_.meshing.shapes) {
    typename pcl::PointCloud<PointT>::VectorType contour;
    Eigen::Vector4d plane = Eigen::Vector4d::Zero();
    if (!shape.outlines.empty()) {
      for (const Eigen::Vector3d& corner : shape.outlines[0][0])
        contour.push_back(vsa::detail::toPoint<PointT>(corner));
      plane << shape.normal, -shape.normal.dot(shape.outlines[0][0][0]);
    }
    regions.emplace_back(shape.centroid.cast<float>(),
                         shape.covariance.cast<float>(),
                         shape.size,
                         contour,
                         plane.cast<float>());
    regions.back().setCurvature(
        shape.size == 0
            ? 0
            : static_cast<float>(shape.normal.dot(shape.covariance * shape.normal) /
                                 shape.covariance.trace()));
  }
  return regions;
}

} // namespace pcl
