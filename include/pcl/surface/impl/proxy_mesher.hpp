// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/thread_count.h>

#include <pcl/console/print.h>
#include <pcl/conversions.h>
#include <pcl/point_types.h>
#include <pcl/segmentation/impl/vsa_input.hpp>
#include <pcl/surface/proxy_mesher.h>

namespace pcl {

template <typename PointT>
void
ProxyMesher<PointT>::buildMesh()
{
  mesh_ = {};
  try {
    const vsa_pcl::ThreadCount thread_count(threads_);
    vsa::detail::Input input(input_, fake_indices_ ? nullptr : indices_.get());
    input.setNormals(*input_);

    vsa_pcl::require(!segments_.empty(), "There are no segments.");
    vsa_pcl::Labels labels(input_->size(), vsa_pcl::unassigned);
    for (std::size_t segment = segments_.size(); segment-- > 0;)
      for (const index_t index : segments_[segment].indices) {
        vsa::detail::requireInRange(index, labels.size(), "A segment's index");
        labels[index] = static_cast<vsa_pcl::Label>(segment);
      }

    settings_.optimize = method_ != vsa::MeshMethod::INTERSECTION;
    settings_.viewpoint =
        viewpoint_.value_or(input_->sensor_origin_.template head<3>());
    mesh_ = vsa_pcl::buildMesh(
        input.view(), labels, settings_, *vsa::detail::makeSearch(tree_, input_));
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::ProxyMesher::reconstruct] %s\n", error.what());
  }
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
  for (const Eigen::Vector3d& position : mesh_.vertices) {
    VertexT vertex{};
    vertex.x = static_cast<float>(position.x());
    vertex.y = static_cast<float>(position.y());
    vertex.z = static_cast<float>(position.z());
    vertices.push_back(vertex);
  }
  points = std::move(vertices);
  polygons.resize(mesh_.polygons.size());
  for (std::size_t p = 0; p < polygons.size(); ++p)
    polygons[p].vertices.assign(mesh_.polygons[p].begin(), mesh_.polygons[p].end());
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

} // namespace pcl
