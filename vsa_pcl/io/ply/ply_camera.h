// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

// PCL keeps a cloud's viewpoint in a PLY element `camera`.
namespace vsa_pcl::io {

/// The position, then the rows of the rotation matrix.
constexpr std::array<const char*, 12> camera_properties{"view_px",
                                                        "view_py",
                                                        "view_pz",
                                                        "x_axisx",
                                                        "x_axisy",
                                                        "x_axisz",
                                                        "y_axisx",
                                                        "y_axisy",
                                                        "y_axisz",
                                                        "z_axisx",
                                                        "z_axisy",
                                                        "z_axisz"};

/// One value for each of camera_properties.
using Camera = std::array<double, camera_properties.size()>;

Camera
cameraOf(const Viewpoint& viewpoint);

Viewpoint
viewpointOf(const Camera& camera);

} // namespace vsa_pcl::io
