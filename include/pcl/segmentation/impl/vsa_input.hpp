// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/search/tree_search.h>

#include <pcl/point_cloud.h>
#include <pcl/search/search.h>
#include <pcl/type_traits.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <tuple>

// From PCL's clouds and searches to the engine's. Not part of the public interface.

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

  const vsa_pcl::CloudView&
  view() const
  {
    return view_;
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
        view_.points.size(),
        Eigen::Vector3f::Constant(std::numeric_limits<float>::quiet_NaN()));
    for (const index_t index : indices) {
      requireInRange(index, selected.size(), "The index");
      selected[index] = view_.points[index];
    }
    points_ = std::move(selected);
    view_.points = points_;
  }

  vsa_pcl::Points points_;
  vsa_pcl::Normals normals_;
  vsa_pcl::CloudView view_;
};

/// Lets the engine ask a pcl::search::Search. It is asked from one thread, since PCL
/// does not promise that a search is safe to share.
template <typename PointT>
class SearchAdapter : public vsa_pcl::Search {
public:
  SearchAdapter(typename search::Search<PointT>::Ptr search,
                typename PointCloud<PointT>::ConstPtr cloud)
  : search_(std::move(search))
  , cloud_(std::move(cloud))
  {}

  void
  setPoints(const vsa_pcl::Points& /*points*/, const vsa_pcl::Indices& rows) override
  {
    rows_ = pcl::make_shared<Indices>(rows.begin(), rows.end());
    point_of_row_ = vsa_pcl::scatter(
        vsa_pcl::allIndices(rows.size()), rows, cloud_->size(), vsa_pcl::no_index);
    search_->setInputCloud(cloud_, rows_);
  }

  vsa_pcl::Lists
  find(const vsa_pcl::Indices& queries,
       const vsa_pcl::Neighbourhood& neighbourhood) const override
  {
    const std::size_t count =
        std::min<std::size_t>(neighbourhood.count, rows_->size() - 1);
    const bool by_radius = neighbourhood.radius > 0;
    vsa_pcl::Lists lists;
    Indices found;
    std::vector<float> distances;
    std::vector<std::pair<float, vsa_pcl::Index>> near;
    for (const vsa_pcl::Index query : queries) {
      const PointT& point = (*cloud_)[(*rows_)[query]];
      const int hits =
          by_radius
              ? search_->radiusSearch(point, neighbourhood.radius, found, distances)
              : search_->nearestKSearch(
                    point, static_cast<int>(count + 1), found, distances);
      near.clear();
      for (int hit = 0; hit < hits; ++hit)
        if (const vsa_pcl::Index other = point_of_row_.at(found[hit]);
            other != query && other != vsa_pcl::no_index)
          near.emplace_back(distances[hit], other);
      std::sort(near.begin(), near.end());
      for (std::size_t i = 0; i < near.size() && (by_radius || i < count); ++i)
        lists.items.push_back(near[i].second);
      lists.closeList();
    }
    return lists;
  }

private:
  typename search::Search<PointT>::Ptr search_;
  typename PointCloud<PointT>::ConstPtr cloud_;
  IndicesPtr rows_;
  vsa_pcl::Indices point_of_row_;
};

/// The user's search, or the default one.
template <typename PointT>
std::unique_ptr<vsa_pcl::Search>
makeSearch(const shared_ptr<search::Search<PointT>>& search,
           const shared_ptr<const PointCloud<PointT>>& cloud)
{
  if (search)
    return std::make_unique<SearchAdapter<PointT>>(search, cloud);
  return std::make_unique<vsa_pcl::TreeSearch>();
}

} // namespace pcl::vsa::detail
