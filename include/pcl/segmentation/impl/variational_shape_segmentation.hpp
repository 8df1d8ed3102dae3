// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/console/print.h>
#include <pcl/segmentation/impl/vsa_input.hpp>
#include <pcl/segmentation/impl/vsa_search.hpp>
#include <pcl/segmentation/variational_shape_segmentation.h>

namespace pcl {

template <typename PointT, typename NormalT>
void
VariationalShapeSegmentation<PointT, NormalT>::segment(const char* method)
{
  forgetResults();
  segmented_cloud_ = input_;
  segmented_indices_ = fake_indices_ ? nullptr : indices_;
  vsa::detail::reportErrors(
      std::string("VariationalShapeSegmentation::") + method, [&] {
        vsa::detail::Input input(input_, segmented_indices_.get());
        if (normals_)
          input.setNormals(*normals_);
        else
          input.setNormals(*input_);
        input.setInfo(getCloudInfo());
        run(input.view(getViewPoint()),
            input_->header,
            vsa::detail::withSearch(
                {getNumberOfNeighbours(), getRadiusSearch()}, search_, input_));
      });
}

template <typename PointT, typename NormalT>
void
VariationalShapeSegmentation<PointT, NormalT>::extract(
    std::vector<PointIndices>& clusters)
{
  segment("extract");
  clusters = makeClusters();
}

template <typename PointT, typename NormalT>
void
VariationalShapeSegmentation<PointT, NormalT>::getSegmentFromPoint(
    index_t index, PointIndices& cluster)
{
  cluster = {};
  if (!isCurrent() || segmented_cloud_ != input_ ||
      segmented_indices_ != (fake_indices_ ? nullptr : indices_))
    segment("getSegmentFromPoint");
  const std::vector<std::uint32_t>& labels = getLabels();
  if (labels.empty())
    return;
  if (static_cast<std::size_t>(index) >= labels.size()) {
    PCL_ERROR(
        "[pcl::VariationalShapeSegmentation::getSegmentFromPoint] The index %s is "
        "out of range for a cloud of %zu points.\n",
        std::to_string(index).c_str(),
        labels.size());
    return;
  }
  cluster.header = input_->header;
  for (std::size_t i = 0; labels[index] != 0 && i < labels.size(); ++i)
    if (labels[i] == labels[index])
      cluster.indices.push_back(static_cast<index_t>(i));
}

template <typename PointT, typename NormalT>
template <typename OutputT, typename Paint>
typename pcl::PointCloud<OutputT>::Ptr
VariationalShapeSegmentation<PointT, NormalT>::paintCloud(const char* method,
                                                          const Paint& paint) const
{
  const std::vector<std::uint32_t>& labels = getLabels();
  if (labels.empty() || segmented_cloud_->size() != labels.size()) {
    PCL_ERROR(
        "[pcl::VariationalShapeSegmentation::%s] There is no result for this cloud. "
        "Call extract first.\n",
        method);
    return nullptr;
  }
  const pcl::PointCloud<PointT>& input = *segmented_cloud_;
  auto output = pcl::make_shared<pcl::PointCloud<OutputT>>();
  output->resize(input.size());
  if (std::size_t{input.width} * input.height == input.size()) {
    output->width = input.width;
    output->height = input.height;
  }
  output->header = input.header;
  output->is_dense = input.is_dense;
  output->sensor_origin_ = input.sensor_origin_;
  output->sensor_orientation_ = input.sensor_orientation_;
  for (std::size_t i = 0; i < input.size(); ++i) {
    (*output)[i].getVector3fMap() << input[i].x, input[i].y, input[i].z;
    paint((*output)[i], labels[i]);
  }
  return output;
}

template <typename PointT, typename NormalT>
pcl::PointCloud<PointXYZL>::Ptr
VariationalShapeSegmentation<PointT, NormalT>::getLabeledCloud() const
{
  return paintCloud<PointXYZL>(
      "getLabeledCloud",
      [](PointXYZL& point, std::uint32_t label) { point.label = label; });
}

template <typename PointT, typename NormalT>
pcl::PointCloud<PointXYZRGB>::Ptr
VariationalShapeSegmentation<PointT, NormalT>::getColoredCloud() const
{
  const std::vector<std::uint32_t> colours = makeColours();
  return paintCloud<PointXYZRGB>("getColoredCloud",
                                 [&](PointXYZRGB& point, std::uint32_t label) {
                                   point.rgba = 0xFF000000U | colours[label];
                                 });
}

} // namespace pcl
