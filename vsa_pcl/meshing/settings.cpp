// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/meshing/settings.h>

namespace vsa_pcl {

void
validate(const MeshSettings& settings)
{
  validate(settings.neighbourhood);
  require(settings.method >= MeshMethod::automatic &&
              settings.method <= MeshMethod::objects,
          "The method is none of MeshMethod.");
  require(settings.tolerance >= 0 && std::isfinite(settings.tolerance),
          "The distance threshold is negative or not finite.");
  require(settings.simplicity >= MeshSettings::least_simplicity &&
              settings.simplicity <= MeshSettings::most_simplicity,
          "The simplicity is not from 0.01 to 100.");
  require(settings.normal_weight >= 0 && std::isfinite(settings.normal_weight),
          "The normal weight is negative or not finite.");
  require(std::isfinite(settings.ground.value_or(0)),
          "The ground's height is not finite.");
  if (settings.footprints) {
    require(settings.method == MeshMethod::building,
            "Footprints need the building method.");
    validate(*settings.footprints);
  }
}

} // namespace vsa_pcl
