// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/report.h>

namespace vsa_pcl::cli {
namespace {

Json
listOf(const Eigen::Vector3d& vector)
{
  return {vector.x(), vector.y(), vector.z()};
}

/// Zero stands for "none" in the segmenter's settings.
template <typename Number>
Json
orNull(Number number)
{
  return number == 0 ? Json() : Json(number);
}

Json
settingsOf(const Job& job)
{
  const Segmenter& segmenter = job.segmenter;
  const auto eta = segmenter.getMaxRegionError();
  const double radius = segmenter.getRadiusSearch();
  Json settings{
      {"tolerance", orNull(segmenter.getUsedDistanceThreshold())},
      {"regions", orNull(segmenter.getNumberOfRegions())},
      {"eta", eta ? Json(*eta) : Json()},
      {"min_size", segmenter.getUsedMinClusterSize()},
      {"max_size", segmenter.getMaxClusterSize()},
      {"neighbours", radius > 0 ? Json() : Json(segmenter.getNumberOfNeighbours())},
      {"radius", orNull(radius)},
      {"search", segmenter.getSearchMethod() ? "flann" : "builtin"},
      {"viewpoint",
       listOf(job.source.cloud->sensor_origin_.head<3>().cast<double>() +
              job.source.origin)},
      {"threads", segmenter.getNumberOfThreads()}};
  if (!usesPapersMethod(segmenter))
    return settings;

  const bool by_area = segmenter.getWeighting() == pcl::vsa::Weighting::AREA;
  const bool classical = segmenter.getIteration() == pcl::vsa::Iteration::CLASSICAL;
  settings["seeds"] = orNull(segmenter.getNumberOfSeeds());
  settings["seed_points"] = segmenter.getSeeds();
  settings["random_seed"] = segmenter.getRandomSeed();
  settings["weights"] = by_area                               ? "area"
                        : segmenter.getPointWeights().empty() ? "unit"
                                                              : "field";
  settings["iteration"] = classical ? "classical" : "switch";
  settings["split"] = eta && segmenter.getSplitFlag();
  settings["merge"] = eta && segmenter.getMergeFlag();
  settings["max_iterations"] = segmenter.getMaximumIterations();
  return settings;
}

Json
regionOf(const Job& job, std::size_t cluster)
{
  const pcl::vsa::Proxy& proxy = job.proxies[cluster];
  Json plane = listOf(proxy.normal);
  plane.push_back(proxy.offset - proxy.normal.dot(job.source.origin));
  Json neighbours = Json::array();
  for (const pcl::index_t neighbour : job.adjacency[cluster])
    neighbours.push_back(job.labels[neighbour]);
  return {{"label", job.labels[cluster]},
          {"size", proxy.size},
          {"plane", plane},
          {"centroid", listOf(proxy.centroid + job.source.origin)},
          {"l21_error", proxy.l21_error},
          {"mean_squared_error", proxy.mean_squared_error},
          {"max_distance", proxy.max_distance},
          {"neighbours", neighbours}};
}

Json
shapeOf(const pcl::vsa::SegmentShape& shape, const Eigen::Vector3d& origin)
{
  const auto ring_of = [&](const auto& corners) {
    Json ring = Json::array();
    for (const Eigen::Vector3d& corner : corners)
      ring.push_back(listOf(corner + origin));
    return ring;
  };
  Json outlines = Json::array();
  for (const pcl::vsa::Outline& outline : shape.outlines) {
    Json holes = Json::array();
    for (const pcl::vsa::Outline::Ring& hole : outline.holes)
      holes.push_back(ring_of(hole));
    outlines.push_back({{"outer", ring_of(outline.outer)}, {"holes", holes}});
  }
  const bool has_face = !shape.outlines.empty();
  return {{"area", shape.area},
          {"slope", has_face ? Json(shape.slope) : Json()},
          {"azimuth", has_face ? Json(shape.azimuth) : Json()},
          {"rectangle", has_face ? ring_of(shape.rectangle) : Json()},
          {"outlines", outlines}};
}

} // namespace

Json
makeReport(const Job& job, const Viewing& viewing)
{
  const auto origin = viewing.origin(job.source);
  const Eigen::AlignedBox3d& box = job.source.bounds;
  Json regions = Json::array();
  for (std::size_t cluster = 0; cluster < job.clusters.size(); ++cluster)
    regions.push_back(regionOf(job, cluster));
  return {
      {"version", report_version},
      {"input", job.source.path.string()},
      {"points", job.source.table.size()},
      {"bounds", box.isEmpty() ? Json() : Json{listOf(box.min()), listOf(box.max())}},
      {"origin", origin ? listOf(*origin) : Json()},
      {"settings", settingsOf(job)},
      {"seconds",
       {{"read", job.seconds.read},
        {"normals", job.seconds.normals},
        {"segment", job.seconds.segment},
        {"mesh", job.seconds.mesh},
        {"write", job.seconds.write}}},
      {"energies", job.segmenter.getEnergies()},
      {"regions", regions}};
}

void
addMesh(Json& report, const Job& job, const Mesher& mesher)
{
  Json& settings = report["settings"];
  settings["method"] = nameOf(mesher.getUsedMethod());
  settings["normal_weight"] = orNull(mesher.getNormalWeight());
  settings["simplicity"] = mesher.getSimplicity();
  settings["triangles"] = mesher.getTriangulation();
  settings["use_labels"] = job.has_own_labels;
  const pcl::vsa::MeshMeasures measures = mesher.getMeasures();
  const std::string& reason = mesher.getMethodReason();
  report["mesh"] = {{"vertices", mesher.getVertices().size()},
                    {"polygons", mesher.getPolygonSegments().size()},
                    {"closed", mesher.isClosed()},
                    {"volume", mesher.isClosed() ? Json(measures.volume) : Json()},
                    {"area", measures.area},
                    {"mean_distance", measures.mean_distance},
                    {"max_distance", measures.max_distance},
                    {"tolerance", orNull(mesher.getUsedDistanceThreshold())},
                    {"reason", reason.empty() ? Json() : Json(reason)}};
  const std::vector<pcl::vsa::SegmentShape> shapes = mesher.getSegmentShapes();
  for (std::size_t region = 0; region < shapes.size(); ++region)
    report["regions"][region].update(shapeOf(shapes[region], job.source.origin));
}

void
writeReport(io::OutputFile& file, const Json& report)
{
  // A file name need not be UTF-8, but JSON must.
  file.stream() << report.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
  file.close();
}

} // namespace vsa_pcl::cli
