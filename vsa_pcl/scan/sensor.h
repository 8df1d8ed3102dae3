// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <array>

namespace vsa_pcl {

/// The kind of sensor that made a cloud. As pcl::vsa::Sensor.
enum class Sensor { automatic, none, camera, spinning, airborne };

/// What the tools and Python call them, in that order.
constexpr std::array<const char*, 5> sensor_names{
    "auto", "none", "camera", "spinning", "airborne"};

inline const char*
nameOf(Sensor sensor)
{
  return sensor_names.at(static_cast<std::size_t>(sensor));
}

} // namespace vsa_pcl
