// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/scale.h>

#include <cmath>

namespace vsa_pcl {
namespace {

/// A patch thicker than this share of its width shows no surface.
constexpr double thick = 0.45;
/// Each look at the cloud is this many times thinner than the last.
constexpr std::size_t thinning = 4;
constexpr std::size_t least_points = 64;

bool
areThick(const Patches& patches)
{
  return quantile(patches, 0.5, [](const Patch& p) {
           return p.thickness - thick * p.width;
         }) > 0;
}

bool
areLines(const Patches& patches)
{
  return quantile(patches, 0.75, [](const Patch& p) { return p.isLine(); }) > 0;
}

Eigen::Vector3d
middleOf(const Patches& patches)
{
  Eigen::Vector3d middle;
  for (int axis = 0; axis < 3; ++axis)
    middle[axis] =
        quantile(patches, 0.5, [&](const Patch& p) { return p.centre[axis]; });
  return middle;
}

double
extentOf(const Patches& patches, const Eigen::Vector3d& middle)
{
  return 2 * quantile(patches, 0.95, [&](const Patch& p) {
           return (p.centre - middle).norm();
         });
}

double
spacingOf(const Patches& patches, std::size_t stride)
{
  // An ellipse's area is 4 pi times the product of its standard deviations.
  return std::sqrt(quantile(patches, 0.5, [&](const Patch& p) {
    return 4 * EIGEN_PI * p.width * p.length / (p.size * stride);
  }));
}

/// An even sample's patches reach under three times as far as their second point.
bool
areUneven(const Patches& patches)
{
  constexpr double uneven = 9;
  return quantile(patches, 0.5, [](const Patch& p) { return p.reach; }) > uneven;
}

} // namespace

Scale
measureScale(const Points& points)
{
  if (points.size() < 3)
    return {};
  Patches patches = takePatches(points, 1);
  Scale scale;
  scale.middle = middleOf(patches);
  scale.extent = extentOf(patches, scale.middle);
  scale.spacing = spacingOf(patches, 1);

  // Points that are denser than their noise, or lie in scan lines, show their surface
  // only when thinned out. Clutter never does.
  for (std::size_t stride = 1; !patches.empty(); stride *= thinning) {
    while (!scale.in_lines && areUneven(patches) &&
           points.size() / stride >= 2 * patch_count) {
      scale.thinning = stride *= 2;
      patches = takePatches(points, stride);
    }
    const std::size_t next = stride * thinning;
    Patches thinner =
        points.size() / next < least_points ? Patches() : takePatches(points, next);
    // Dense noisy lines look like ribbons at first.
    if (areLines(patches) ||
        (stride == 1 && !thinner.empty() && areLines(thinner) && !areUneven(thinner)))
      scale.in_lines = true;
    else if (!areThick(patches)) {
      scale.spacing = spacingOf(patches, stride);
      return scale;
    }
    patches = std::move(thinner);
  }

  return scale;
}

} // namespace vsa_pcl
