// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/segmentation/planes/frame_regions.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/planes/site_regions.h>

namespace vsa_pcl {
namespace {

/// Stacked frames repeat each point with a small error. The regions are found on one
/// site of each such clump, and the others take its label.
Labelling
segmentStack(const Scan& scan, Settings settings, const Context& context)
{
  constexpr double clump_in_spacings = 0.25;
  const Points& sites = scan.sites();
  Indices kept{0};
  Indices clumps(sites.size());
  for (Index site = 1; site < sites.size(); ++site) {
    if (site - kept.back() >= 2 * scan.scale.thinning ||
        (sites[site] - sites[kept.back()]).norm() >
            clump_in_spacings * scan.scale.spacing * std::sqrt(scan.scale.thinning))
      kept.push_back(site);
    clumps[site] = kept.size() - 1;
  }
  Scan one;
  one.origin = scan.origin;
  one.tree = BoxTree(gather(sites, kept));
  one.rows = gather(scan.rows, kept);
  one.normals = scan.normals.empty() ? Normals() : gather(scan.normals, kept);
  one.scale = scan.scale;
  one.sensor = scan.sensor;
  one.viewpoint = scan.viewpoint;
  const Index min_size = settings.min_size;
  settings.min_size = (min_size * kept.size() + sites.size() - 1) / sites.size();
  Labelling labelling = segmentSites(one, settings, context);
  labelling.labels = gather(labelling.labels, clumps);
  for (Edge& edge : labelling.border_edges)
    edge = {kept[edge.first], kept[edge.second]};
  labelling.estimated_normal = [clumps = std::move(clumps),
                                of_kept = std::move(labelling.estimated_normal)](
                                   Index site) { return of_kept(clumps[site]); };
  labelling.min_size = min_size > 0 ? min_size : labelling.min_size;
  return labelling;
}

Labelling
labelSites(const Scan& scan, const Settings& settings, const Context& context)
{
  const bool has_radius = settings.neighbourhood.radius > 0;
  if (scan.image && !has_radius)
    if (std::optional<Labelling> labelling = segmentFrame(scan, settings, context))
      return std::move(*labelling);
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
