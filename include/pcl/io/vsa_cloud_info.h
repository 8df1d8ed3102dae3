// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/pcl_exports.h>

#include <Eigen/Core>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace pcl::vsa {

namespace detail {
struct FileDescription;
} // namespace detail

/// What a file says of its cloud that a pcl::PointCloud can't hold: its origin on the
/// map, its units and coordinate system, its points' classes, and where its scanners
/// stood. loadCloud() fills it. Copies are cheap, and share their data.
///
/// \ingroup io
class PCL_EXPORTS CloudInfo {
public:
  /// Describes a cloud that is in its file's coordinates, and has no classes.
  CloudInfo();

  /// The point of the file's coordinates that became 0, 0, 0 in the cloud. It is zero
  /// unless floats would have lost digits, as they do on a map.
  Eigen::Vector3d
  getOrigin() const;

  /// Converts a point of the cloud to the file's coordinates and units.
  Eigen::Vector3d
  toFile(const Eigen::Vector3d& point) const;

  /// Converts a point of the file to the cloud's coordinates, as setViewPoint() and
  /// setGroundHeight() take them.
  Eigen::Vector3d
  fromFile(const Eigen::Vector3d& point) const;

  /// The class of each point, or none if the file has no classes. A value that is not a
  /// whole number from 0 to 255 is 256.
  const std::vector<std::uint16_t>&
  getClasses() const;

  /// What loadCloud() has printed through PCL_WARN, such as a guess about the file.
  const std::vector<std::string>&
  getWarnings() const;

  /// \cond
  explicit CloudInfo(std::shared_ptr<const detail::FileDescription> description);

  const detail::FileDescription&
  describe() const
  {
    return *description_;
  }
  /// \endcond

private:
  std::shared_ptr<const detail::FileDescription> description_;
};

} // namespace pcl::vsa
