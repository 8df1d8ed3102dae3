// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>
#include <vsa_pcl/scan/classes.h>
#include <vsa_pcl/scan/sensor.h>

#include <memory>
#include <optional>
#include <variant>

namespace vsa_pcl {

/// The image of an organized cloud, whose rows of the input run along its width.
struct Grid {
  std::size_t width = 0; ///< Both are 0 if there is none
  std::size_t height = 0;
};

/// Where a scanner stood for the rows from this one up to the next station's.
struct Station {
  std::size_t first_row = 0;
  Eigen::Vector3d position = Eigen::Vector3d::Zero();
};

/// The caller's cloud, in its order and its coordinates.
struct ScanView {
  /// Doubles keep their precision at map coordinates.
  std::variant<VectorView, BasicVectorView<double>> points;
  /// One for each point, or none. They may be of any length, zero or NaN.
  VectorView normals = {};
  Grid grid = {};
  /// Where the cloud itself says that the sensor stood. Many say zero and don't know.
  Eigen::Vector3d sensor_origin = Eigen::Vector3d::Zero();
  /// Where the user says that it stood.
  std::optional<Eigen::Vector3d> viewpoint = {};
  /// For a cloud that was joined from several scans, by ascending row. The user's
  /// viewpoint overrules them.
  std::vector<Station> stations = {};
  /// The unit of z in the unit of x and y: 0.3048 for feet over metres. The engine
  /// multiplies every z by it, and its results keep z in the unit of x and y.
  double z_scale = 1;
  /// Null if the points have no classes.
  std::shared_ptr<const Classification> classification = {};
  ClassChoice class_choice = {};
  /// Whether the regions are meant for MeshMethod::building. The buildings' class is
  /// then used alone, if there is one.
  bool for_buildings = false;
  Sensor sensor = Sensor::automatic;      ///< Any other overrules what is recognised
  std::optional<Eigen::Vector3d> up = {}; ///< Of any length. The default is z

  /// Where the sensor stood, by the user's word or else by the cloud's.
  Eigen::Vector3d
  eye() const
  {
    return viewpoint.value_or(sensor_origin);
  }

  std::size_t
  size() const
  {
    return std::visit([](const auto& view) { return view.size(); }, points);
  }

  Eigen::Vector3d
  point(std::size_t row) const
  {
    return std::visit(
        [row](const auto& view) -> Eigen::Vector3d {
          return view[row].template cast<double>();
        },
        points);
  }

  /// With z in the unit of x and y.
  Eigen::Vector3d
  scaledPoint(std::size_t row) const
  {
    return point(row).cwiseProduct(Eigen::Vector3d(1, 1, z_scale));
  }

  /// The classes that are used: the user's choice, or the default for the purpose.
  ClassChoice
  usedClasses() const
  {
    return for_buildings && classification &&
                   hasBuildingClass(*classification, class_choice)
               ? ClassChoice{{Classification::building}}
               : class_choice;
  }

  /// For each row, whether it is left out for its class. It is empty if none is.
  std::vector<bool>
  excludedRows() const
  {
    return classification ? findExcludedRows(*classification, usedClasses())
                          : std::vector<bool>();
  }
};

} // namespace vsa_pcl
