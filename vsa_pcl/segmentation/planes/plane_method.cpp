// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/segmentation/planes/frame_regions.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/planes/site_regions.h>

namespace vsa_pcl {
namespace {

/// Stacked frames repeat each point with a small error. The regions are found on about
/// one frame's worth of sites, and the others take the nearer of the two beside them.
Labelling
segmentStack(const Scan& scan, Settings settings, const Context& context)
{
  const Index stride = scan.scale.thinning;
  const Indices kept = everyNth(scan.rows.size(), stride);
  Scan one;
  one.tree = BoxTree(gather(scan.sites(), kept));
  one.rows = gather(scan.rows, kept);
  one.normals = scan.normals.empty() ? Normals() : gather(scan.normals, kept);
  one.scale = scan.scale;
  one.sensor = scan.sensor;
  one.viewpoint = scan.viewpoint;
  const Index min_size = settings.min_size;
  settings.min_size = (min_size + stride - 1) / stride;
  Labelling labelling = segmentSites(one, settings, context);
  const Labels labels = std::exchange(labelling.labels, Labels(scan.rows.size()));
  for (Index site = 0; site < scan.rows.size(); ++site) {
    const auto distance = [&](Index n) {
      return (one.sites()[n] - scan.sites()[site]).squaredNorm();
    };
    const Index before = site / stride;
    const Index after = std::min<Index>(before + 1, kept.size() - 1);
    labelling.labels[site] =
        labels[distance(after) < distance(before) ? after : before];
  }
  for (Edge& edge : labelling.border_edges)
    edge = {kept[edge.first], kept[edge.second]};
  labelling.estimated_normal =
      [stride, of_kept = std::move(labelling.estimated_normal)](Index site) {
        return of_kept(site / stride);
      };
  labelling.min_size = min_size > 0 ? min_size : labelling.min_size;
  return labelling;
}

Labelling
labelSites(const Scan& scan, const Settings& settings, const Context& context)
{
  const bool has_radius = settings.neighbourhood.radius > 0;
  if (scan.image && settings.tolerance == 0 && settings.regions == 0 &&
      settings.noise.empty() && !has_radius)
    return segmentFrame(scan, settings, context);
  return scan.scale.thinning > 1 && !has_radius ? segmentStack(scan, settings, context)
                                                : segmentSites(scan, settings, context);
}

} // namespace

Labelling
runPlaneMethod(const Scan& scan, const Settings& settings, const Context& context)
{
  Labelling labelling = labelSites(scan, settings, context);
  if (scan.image)
    std::fill(labelling.labels.begin() + scan.image->pixelCount(),
              labelling.labels.end(),
              unassigned);
  labelling.limit = std::max(labelling.limit, settings.tolerance);
  // A frame's tolerances grow with range, and are known as lengths only now.
  if (settings.max_tolerance > 0)
    labelling.narrow(settings.max_tolerance);
  labelling.labels.reserve(scan.entryCount());
  for (const auto& [site, row] : scan.repeats)
    labelling.labels.push_back(labelling.labels[site]);
  labelling.estimated_normal = [&scan, of_site = std::move(labelling.estimated_normal)](
                                   Index entry) { return of_site(scan.siteOf(entry)); };
  labelling.noise = settings.noise.empty() ? nullptr : &settings.noise;
  return labelling;
}

} // namespace vsa_pcl
