// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/camera.h>

namespace vsa_pcl {

/// Where the sites of a depth frame lie in its image. That is cut into *tiles* of 16 by
/// 16 pixels, and each tile into *quads* of 2 by 2. Both are numbered in Morton order,
/// and the sites follow it, so each square of a quadtree holds one run of sites. A miss
/// comes after them all.
class Image {
public:
  static constexpr Index tile_side = 8; ///< In quads
  static constexpr Index tile_quads = tile_side * tile_side;
  static constexpr Index quad_pixels = 4;
  /// Fewer show neither a lattice nor their noise.
  static constexpr std::size_t least_pixels = 4096;

  /// So many of a frame's points may lie outside their pixels. They count as misses.
  static constexpr double stray_share = 0.001;

  /// In quads.
  using Place = Eigen::Array2i;

  /// Sorts the valid rows by their place in the grid, which is the camera's. Gives
  /// nothing unless each lies in its own pixel or is a miss, and most pixels stand
  /// close together.
  static std::optional<Image>
  ofGrid(const VectorView& points, const Camera& camera, Indices& rows);

  /// Sorts points with no grid, which the camera sees.
  static Image
  ofLattice(const Points& points, const Camera& camera, Indices& order);

  const Camera&
  camera() const
  {
    return camera_;
  }

  /// In quads, of whole tiles.
  Place
  size() const
  {
    return tiles_ * tile_side;
  }

  Index
  tileCount() const
  {
    return static_cast<Index>(corners_.size());
  }

  Index
  quadAt(const Place& place) const
  {
    const auto spread = [](int n) { return (n & 1) | (n & 2) << 1 | (n & 4) << 2; };
    return ranks_[place.y() / tile_side * tiles_.x() + place.x() / tile_side] *
               tile_quads +
           (spread(place.x()) | spread(place.y()) << 1);
  }

  Place
  placeOf(Index quad) const
  {
    const auto pick = [](Index n) {
      return static_cast<int>((n & 1) | (n >> 1 & 2) | (n >> 2 & 4));
    };
    return corners_[quad / tile_quads] + Place(pick(quad), pick(quad >> 1));
  }

  /// The quad's first site. The quad after the last gives the end.
  Index
  start(Index quad) const
  {
    return starts_[quad];
  }

  /// In the quad at a place, which may lie outside.
  Index
  pixelsAt(const Place& place) const
  {
    if ((place < 0 || place >= size()).any())
      return 0;
    const Index quad = quadAt(place);
    return starts_[quad + 1] - starts_[quad];
  }

  Index
  pixelCount() const
  {
    return starts_.back();
  }

  /// Follows sites from which this has been subtracted.
  void
  moveOrigin(const Eigen::Vector3d& origin)
  {
    camera_.eye -= origin;
  }

private:
  explicit Image(const Camera& camera);

  bool
  isDense() const;

  Camera camera_;
  Place tiles_;
  std::vector<Place> corners_; ///< Of each tile
  Indices ranks_;              ///< The tiles, line by line
  Indices starts_;
};

} // namespace vsa_pcl
