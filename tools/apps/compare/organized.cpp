// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/apps/compare/organized.h>

#include <pcl/features/integral_image_normal.h>
#include <pcl/segmentation/organized_multi_plane_segmentation.h>

namespace vsa_pcl::compare {
namespace {

/// Both values are in pixels.
constexpr unsigned smoothing_size = 20;
constexpr unsigned min_inliers = 500;

using Frame = pcl::PointCloud<pcl::PointXYZ>;

Frame::Ptr
toFrame(const ScanView& view)
{
  constexpr float nan = std::numeric_limits<float>::quiet_NaN();
  auto frame = pcl::make_shared<Frame>(
      view.grid.width, view.grid.height, pcl::PointXYZ(nan, nan, nan));
  frame->is_dense = false;
  std::visit(
      [&](const auto& points) {
        for (std::size_t row = 0; row < points.size(); ++row)
          if (isValid(points[row]) && !points[row].isZero(0))
            (*frame)[row].getVector3fMap() = points[row].template cast<float>();
      },
      view.points);
  return frame;
}

} // namespace

bool
isOrganized(const ScanView& view)
{
  return std::min(view.grid.width, view.grid.height) > 2 * smoothing_size;
}

Grown
segmentOrganized(const ScanView& view)
{
  const Frame::Ptr frame = toFrame(view);
  cli::Stopwatch watch;
  using Estimation = pcl::IntegralImageNormalEstimation<pcl::PointXYZ, pcl::Normal>;
  Estimation estimation;
  estimation.setNormalEstimationMethod(Estimation::COVARIANCE_MATRIX);
  estimation.setNormalSmoothingSize(smoothing_size);
  estimation.setInputCloud(frame);
  const auto normals = pcl::make_shared<pcl::PointCloud<pcl::Normal>>();
  estimation.compute(*normals);

  pcl::OrganizedMultiPlaneSegmentation<pcl::PointXYZ, pcl::Normal, pcl::Label> planes;
  planes.setMinInliers(min_inliers);
  planes.setInputCloud(frame);
  planes.setInputNormals(normals);
  using Found = pcl::PlanarRegion<pcl::PointXYZ>;
  std::vector<Found, Eigen::aligned_allocator<Found>> regions;
  std::vector<pcl::ModelCoefficients> models;
  std::vector<pcl::PointIndices> inliers;
  std::vector<pcl::PointIndices> members;
  std::vector<pcl::PointIndices> borders;
  auto labels = pcl::make_shared<pcl::PointCloud<pcl::Label>>();
  planes.segmentAndRefine(regions, models, inliers, labels, members, borders);
  const double seconds = watch.lap();

  Grown grown{Labels(frame->size(), unassigned), seconds};
  for (std::size_t region = 0; region < inliers.size(); ++region)
    for (const pcl::index_t row : inliers[region].indices)
      grown.labels[row] = static_cast<Label>(region);
  return grown;
}

std::string
describeOrganized()
{
  return "OrganizedMultiPlaneSegmentation's defaults, with " +
         std::to_string(min_inliers) + " inliers and normals over " +
         std::to_string(smoothing_size) + " pixels";
}

} // namespace vsa_pcl::compare
