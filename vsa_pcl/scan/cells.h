// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/raster.h>
#include <vsa_pcl/scan/image_space.h>
#include <vsa_pcl/scan/scan.h>
#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// A depth frame's noise in its ImageSpace.
struct ImageNoise {
  double usual = 0;
  /// Any nearer than this, it rises with such a power of the nearness: 0 for a camera
  /// that triangulates, and 2 if the error in depth is the same at any range.
  double nearness = 1;
  double growth = 0;
  double least = 0; ///< Less counts as this, unless the user wants it resolved
  /// The least that the user wants resolved, at a nearness of 1. It rises with the
  /// square of the nearness, as a fixed length does.
  double resolved = std::numeric_limits<double>::infinity();

  double
  measuredAt(double point_nearness) const
  {
    return growth > 0 ? usual * std::pow(point_nearness / nearness, growth) : usual;
  }

  double
  at(double point_nearness) const
  {
    return std::max(std::min(least, resolved * point_nearness * point_nearness),
                    measuredAt(point_nearness));
  }
};

/// From the residuals of the tiles' planes.
ImageNoise
measureTiles(const Scan& frame, const ImageSpace& space);

/// Whether the residuals of the tiles come from several faces in each, as in an
/// elevation map of stairs, and are no noise.
bool
hasFineRelief(const Scan& frame, const ImageSpace& space);

/// A frame as a quadtree of flat squares, from a tile down to a quad. A quad on a jump
/// in depth is in none.
struct Cells {
  struct Square {
    Index first_quad;
    int side; ///< In quads
  };

  Cloud cloud; ///< In the ImageSpace, with sizes in quads. Small cells have no normal
  Buffer<Square> squares;
  Raster<Index> at; ///< Each quad's cell, or no_index
  Graph graph;      ///< Of those that touch, with no jump between them
};

/// A square is flat if the residuals of its plane are within the noise.
Cells
makeCells(const Scan& frame, const ImageSpace& space, const ImageNoise& noise);

/// Of a surface in the ImageSpace.
constexpr float steepest_slope = 2.5F;

/// Whether two points of the ImageSpace are too far apart in depth for one surface.
inline bool
isJump(const Eigen::Vector3f& a, const Eigen::Vector3f& b)
{
  const Eigen::Vector3f step = b - a;
  return step.z() * step.z() >
         steepest_slope * steepest_slope * step.head<2>().squaredNorm();
}

} // namespace vsa_pcl
