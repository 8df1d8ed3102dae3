// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// The lines in a frame's image along which neighbouring regions meet. Near one a pixel
/// fits both planes, and its noise picks one. But its place in the image has no noise.
/// Points and planes are in the ImageSpace.
class Creases {
public:
  /// A step across the border between two regions.
  struct Step {
    std::pair<Label, Eigen::Vector3f> from;
    std::pair<Label, Eigen::Vector3f> to;
  };

  /// The planes must outlive this.
  Creases(const std::vector<PlaneEnergy::Proxy>& planes,
          std::vector<Step> steps,
          double tolerance);

  /// The region beyond a crease that a point of this one lies past, and whose plane it
  /// fits, or else the same. With a radius, the same only if that holds of all points
  /// so near.
  Label
  leadOn(Label label,
         const Eigen::Vector3f& point,
         float tolerance,
         float radius = 0) const;

private:
  /// Where a region ends at another.
  struct Crease {
    Label other;
    Eigen::Vector3f across; ///< Of (x, y, 1): how far on the other's side
    Eigen::Vector2f along;
    /// Of (along, across). The border itself wanders no further.
    Eigen::AlignedBox2f span;
  };

  void
  addCrease(const Step* first, const Step* last, double tolerance);

  const std::vector<PlaneEnergy::Proxy>& planes_;
  std::vector<std::vector<Crease>> creases_; ///< Of each region
};

/// Moves each cell that lies past a crease. So a region no longer creeps along the foot
/// of another to a piece of its plane that is seen apart.
void
followCreases(Partition<PlaneEnergy>& partition);

/// The same in space. Near a crease a point fits both planes, but it belongs to the
/// nearer face, which is the one on its side of their bisector.
void
followBisectors(Partition<PlaneEnergy>& partition);

} // namespace vsa_pcl
