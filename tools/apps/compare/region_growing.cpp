// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/apps/compare/region_growing.h>

#include <pcl/search/kdtree.h>
#include <pcl/segmentation/region_growing.h>

#include <sstream>

namespace vsa_pcl::compare {
namespace {

/// A RegionGrowing that reuses its neighbour search, which is most of the work, between
/// the runs of a grid search.
class Growing : public pcl::RegionGrowing<pcl::PointXYZ, pcl::Normal> {
public:
  explicit Growing(const Subject& subject) : subject_(subject)
  {
    const auto points = pcl::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
    const auto normals = pcl::make_shared<pcl::PointCloud<pcl::Normal>>();
    for (std::size_t i = 0; i < subject.points().size(); ++i) {
      const Eigen::Vector3f& p = subject.points()[i];
      const Eigen::Vector3f& n = subject.normals()[i];
      points->emplace_back(p.x(), p.y(), p.z());
      normals->emplace_back(n.x(), n.y(), n.z(), subject.curvatures()[i]);
    }
    setInputCloud(points);
    setInputNormals(normals);
    setSearchMethod(pcl::make_shared<pcl::search::KdTree<pcl::PointXYZ>>());
  }

  /// A later run must not ask for more neighbours than the first.
  Grown
  run(const GrowingSettings& settings)
  {
    setSmoothnessThreshold(static_cast<float>(settings.degrees * EIGEN_PI / 180));
    setSmoothModeFlag(settings.smooth);
    setCurvatureThreshold(static_cast<float>(settings.curvature));
    setNumberOfNeighbours(std::min<std::size_t>(settings.neighbours, input_->size()));
    cli::Stopwatch watch;
    if (point_neighbours_.empty()) {
      std::vector<pcl::PointIndices> unused;
      extract(unused);
    }
    else {
      point_labels_.clear();
      num_pts_in_segment_.clear();
      applySmoothRegionGrowingAlgorithm();
    }
    const double seconds = watch.lap();
    return {labelRows(settings.min_size), seconds};
  }

private:
  /// Returns a label for each row. Sizes are counted in rows, so that duplicate points
  /// count as they do in our method.
  Labels
  labelRows(Index min_size) const
  {
    Labels labels = subject_.toRows<Label>({point_labels_.begin(), point_labels_.end()},
                                           unassigned);
    Indices sizes(num_pts_in_segment_.size());
    for (const Label label : labels)
      if (label != unassigned)
        ++sizes[label];
    Indices order = allIndices(sizes.size());
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
      return sizes[a] > sizes[b];
    });
    const Indices ranks =
        scatter(allIndices(order.size()), order, order.size(), no_index);
    for (Label& label : labels)
      if (label != unassigned)
        label = sizes[label] < min_size ? unassigned : static_cast<Label>(ranks[label]);
    return labels;
  }

  const Subject& subject_;
};

std::vector<GrowingSettings>
settingsGrid(Index min_size)
{
  // Measured between neighbours, only a small angle stops at a crease. Measured from
  // the seed, a wide angle does too.
  constexpr std::pair<double, bool> angles[] = {{2, true},
                                                {4, true},
                                                {8, true},
                                                {30, true},
                                                {5, false},
                                                {10, false},
                                                {20, false},
                                                {30, false}};
  std::vector<GrowingSettings> list;
  for (const unsigned neighbours : {30U, 10U})
    for (const double curvature : {0.05, 1.0})
      for (const auto& [degrees, smooth] : angles)
        list.push_back({degrees, smooth, curvature, neighbours, min_size});
  return list;
}

} // namespace

std::string
describe(const GrowingSettings& settings)
{
  std::ostringstream text;
  text << "-rg_angle " << settings.degrees << " -rg_mode "
       << (settings.smooth ? "smooth" : "seed") << " -rg_curvature "
       << settings.curvature << " -rg_neighbours " << settings.neighbours
       << " -rg_min_size " << settings.min_size;
  return text.str();
}

Grown
growRegions(const Subject& subject, const GrowingSettings& settings)
{
  return Growing(subject).run(settings);
}

GrowingSettings
tuneSettings(const Subject& subject,
             Index min_size,
             const std::function<double(const Labels&)>& rate)
{
  Growing growing(subject);
  GrowingSettings best;
  double best_rating = -std::numeric_limits<double>::infinity();
  for (const GrowingSettings& settings : settingsGrid(min_size))
    if (const double rating = rate(growing.run(settings).labels);
        rating > best_rating) {
      best_rating = rating;
      best = settings;
    }
  return best;
}

} // namespace vsa_pcl::compare
