// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/scan/camera.h>

namespace vsa_pcl {

/// A depth camera's own coordinates: (x / z, y / z, k / z) in its frame. Planes stay
/// planes there, the pixels are evenly spaced, and the noise, which grows with the
/// square of the depth, is the same everywhere.
class ImageSpace {
public:
  /// The camera sees all the scan's sites.
  ImageSpace(const Scan& scan, const Camera& camera, double relief);

  /// The scan's sites in this space. They are its rows, and are ordered as the image
  /// is.
  const Scan&
  image() const
  {
    return image_;
  }

  /// How depths are scaled against widths, at the usual depth.
  double
  relief() const
  {
    return k_ / usual_depth_;
  }

  /// Multiplies the relief, and moves the image's sites with it.
  void
  flatten(double factor);

  /// The plane in the scan's space.
  Plane
  unmap(const Plane& plane) const;

  /// A site's distance from the plane in the scan's space, over that in this one.
  double
  stretch(const Plane& plane, Index site) const;

private:
  void
  setSites(Points sites);

  Camera camera_;
  double usual_depth_;
  double k_;
  Scan image_;
};

} // namespace vsa_pcl
