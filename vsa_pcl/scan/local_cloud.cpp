// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/local_cloud.h>
#include <vsa_pcl/scan/origin.h>

namespace vsa_pcl {
namespace {

constexpr float no_coordinate = std::numeric_limits<float>::quiet_NaN();

bool
fitsInFloats(const ScanView& input)
{
  for (std::size_t row = 0; row < input.size(); ++row)
    if (const Eigen::Vector3d point = input.scaledPoint(row);
        isValid(point) && point.cast<float>().cast<double>() != point)
      return false;
  return true;
}

} // namespace

LocalCloud::LocalCloud(const ScanView& input) : view_(input)
{
  if (input.z_scale != 1 || !std::holds_alternative<VectorView>(input.points))
    convertPoints(input);
  // Programs that estimate normals ignore units, so the normals are as skewed as z is.
  if (input.z_scale != 1) {
    normals_.resize(input.normals.size());
    for (std::size_t row = 0; row < normals_.size(); ++row)
      (normals_[row] = input.normals[row]).z() /= static_cast<float>(input.z_scale);
    view_.normals = normals_;
  }
  const auto make_local = [&](Eigen::Vector3d& position) {
    position.z() *= input.z_scale;
    position -= origin_;
  };
  make_local(view_.sensor_origin);
  if (view_.viewpoint)
    make_local(*view_.viewpoint);
  for (Station& station : view_.stations)
    make_local(station.position);
  view_.z_scale = 1;
}

void
LocalCloud::convertPoints(const ScanView& input)
{
  // Noise may lie far away, as at 0,0,0 on a map, and must not pull at the origin. The
  // purpose is left aside, so that loadCloud() and the engine choose the same one.
  if (!fitsInFloats(input))
    origin_ =
        chooseOrigin(input,
                     input.classification
                         ? findExcludedRows(*input.classification, input.class_choice)
                         : std::vector<bool>())
            .cast<double>();
  points_.resize(input.size());
  forEachIndex(input.size(), [&](std::size_t row) {
    if (const Eigen::Vector3d point = input.scaledPoint(row); isValid(point))
      points_[row] = (point - origin_).cast<float>();
    else
      points_[row].setConstant(no_coordinate);
  });
  view_.points = VectorView(points_);
}

std::size_t
LocalCloud::exclude(const std::vector<bool>& rows)
{
  if (rows.empty())
    return 0;
  Points kept(rows.size());
  std::size_t count = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    kept[row] = points()[row];
    if (rows[row]) {
      count += isValid(kept[row]) ? 1 : 0;
      kept[row].setConstant(no_coordinate);
    }
  }
  points_ = std::move(kept);
  view_.points = VectorView(points_);
  return count;
}

} // namespace vsa_pcl
