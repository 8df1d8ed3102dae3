// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/scan/view.h>

#include <pcl/console/print.h>
#include <pcl/io/impl/vsa_file_description.h>
#include <pcl/point_cloud.h>
#include <pcl/point_types.h>
#include <pcl/segmentation/vsa_types.h>
#include <pcl/type_traits.h>

#include <tuple>

// Converts PCL's clouds, callbacks and errors for the engine. It is not part of the
// public interface.

namespace pcl::vsa::detail {

inline void
requireInRange(index_t index, std::size_t size, const char* what)
{
  if (static_cast<std::size_t>(index) >= size)
    throw std::invalid_argument(std::string(what) + " " + std::to_string(index) +
                                " is out of range for a cloud of " +
                                std::to_string(size) + " points.");
}

/// A PCL cloud as the engine reads it: in place where that is possible, and from a copy
/// where not.
class Input {
public:
  /// The points that the indices, if any, leave out become NaN.
  template <typename PointT>
  Input(const shared_ptr<const PointCloud<PointT>>& cloud, const Indices* indices)
  {
    vsa_pcl::require(cloud != nullptr, "No input cloud is set.");
    vsa_pcl::require(!cloud->empty(), "The input cloud is empty.");
    view_.points = viewOf(
        *cloud, points_, [](const PointT& p) { return std::tie(p.x, p.y, p.z); });
    if (indices != nullptr)
      select(*indices);
    if (cloud->isOrganized() &&
        std::size_t{cloud->width} * cloud->height == cloud->size())
      view_.grid = {cloud->width, cloud->height};
    view_.sensor_origin =
        cloud->sensor_origin_.template head<3>().template cast<double>();
  }

  Input(const Input&) = delete;
  Input&
  operator=(const Input&) = delete;

  /// Does nothing if the point type has no normals.
  template <typename NormalT>
  void
  setNormals([[maybe_unused]] const PointCloud<NormalT>& cloud)
  {
    vsa_pcl::require(!cloud.empty(), "The cloud of normals is empty.");
    if constexpr (traits::has_normal_v<NormalT>)
      view_.normals = viewOf(cloud, normals_, [](const NormalT& p) {
        return std::tie(p.normal_x, p.normal_y, p.normal_z);
      });
  }

  /// Adds the classes and the scanners' positions of the cloud's file.
  void
  setInfo(const CloudInfo& info)
  {
    const FileDescription& file = info.describe();
    if (file.size == 0)
      return;
    vsa_pcl::require(file.size == view_.size(),
                     "The cloud info is for " + std::to_string(file.size) +
                         " points, but the cloud has " + std::to_string(view_.size()) +
                         ". It fits only the cloud as it was loaded: choose points "
                         "with setIndices, or give the info to saveMesh alone.");
    view_.stations = file.view.stations;
    view_.classification = file.view.classification;
    view_.class_choice = file.view.class_choice;
    // The cloud has this position only as floats, unless the user has changed it.
    if (file.view.sensor_origin.cast<float>() == view_.sensor_origin.cast<float>())
      view_.sensor_origin = file.view.sensor_origin;
  }

  const vsa_pcl::VectorView&
  points() const
  {
    return std::get<vsa_pcl::VectorView>(view_.points);
  }

  vsa_pcl::ScanView
  view(const std::optional<Eigen::Vector3f>& viewpoint) const
  {
    vsa_pcl::ScanView view = view_;
    if (viewpoint)
      view.viewpoint = viewpoint->cast<double>();
    return view;
  }

private:
  template <typename PointT, typename Fields>
  static vsa_pcl::VectorView
  viewOf(const PointCloud<PointT>& cloud, vsa_pcl::Points& copy, const Fields& fields)
  {
    if constexpr (std::is_same_v<decltype(fields(cloud[0])),
                                 std::tuple<const float&, const float&, const float&>>)
      if (const auto [x, y, z] = fields(cloud[0]); &y == &x + 1 && &z == &y + 1)
        return {&x, cloud.size(), sizeof(PointT)};
    for (const PointT& point : cloud) {
      const auto [x, y, z] = fields(point);
      copy.emplace_back(
          static_cast<float>(x), static_cast<float>(y), static_cast<float>(z));
    }
    return copy;
  }

  void
  select(const Indices& indices)
  {
    vsa_pcl::require(!indices.empty(), "The list of indices is empty.");
    vsa_pcl::Points selected(
        points().size(),
        Eigen::Vector3f::Constant(std::numeric_limits<float>::quiet_NaN()));
    for (const index_t index : indices) {
      requireInRange(index, selected.size(), "The index");
      selected[index] = points()[index];
    }
    points_ = std::move(selected);
    view_.points = vsa_pcl::VectorView(points_);
  }

  vsa_pcl::Points points_;
  vsa_pcl::Normals normals_;
  vsa_pcl::ScanView view_;
};

inline vsa_pcl::Context
makeContext(unsigned int threads, const ProgressCallback& callback)
{
  static_assert(static_cast<Stage>(vsa_pcl::Stage::mesh) == Stage::MESH);
  vsa_pcl::Context context{threads};
  if (callback) // Not a copy, since it may count its calls
    context.on_progress = [&callback](vsa_pcl::Stage stage, double share) {
      return callback(static_cast<Stage>(stage), share);
    };
  return context;
}

/// Runs work that calls the engine, and prints why if it fails or is refused.
template <typename Work>
void
reportErrors(const std::string& place, const Work& work)
{
  try {
    work();
  } catch (const vsa_pcl::Cancelled&) {
    PCL_DEBUG("[pcl::%s] Cancelled.\n", place.c_str());
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::%s] %s\n", place.c_str(), error.what());
  } catch (const vsa_pcl::Failure& error) {
    PCL_ERROR("[pcl::%s] %s\n", place.c_str(), error.what());
  }
}

} // namespace pcl::vsa::detail
