// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/report.h>
#include <vsa_pcl/io/gis/shape_figures.h>
#include <vsa_pcl/segmentation/plane_groups.h>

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
listOf(const Plane& plane)
{
  Json list = listOf(plane.normal);
  list.push_back(plane.offset());
  return list;
}

Json
unitsOf(const io::CoordinateSystem& system)
{
  const auto name = [](const std::optional<io::Unit>& unit) {
    return unit ? Json(unit->name()) : Json();
  };
  return {{"xy", name(system.horizontal)}, {"z", name(system.vertical)}};
}

Json
settingsOf(const io::SourceOptions& options, const ClassChoice& choice)
{
  Json classes;
  for (const int code : choice.classes)
    classes.push_back(code);
  if (choice.withheld)
    classes.push_back("withheld");
  if (choice.all)
    classes.push_back("all");
  const std::optional<io::DepthCamera>& camera = options.reading.camera;
  return {{"classes", classes},
          {"sample", orNull(options.reading.samples)},
          {"intrinsics",
           camera ? Json{camera->fx, camera->fy, camera->cx, camera->cy} : Json()},
          {"depth_scale", camera ? Json(camera->depth_scale) : Json()}};
}

Json
toJson(const vsa_pcl::Choices& choices)
{
  return {{"sensor", nameOf(choices.sensor)},
          {"tolerance", orNull(choices.tolerance)},
          {"min_size", choices.min_size}};
}

Json
settingsOf(const Job& job)
{
  const Settings& asked = job.choices.settings;
  const PaperSettings& paper = asked.paper;
  const double radius = asked.neighbourhood.radius;
  const io::Source& source = job.source;
  Json primitives = Json::array();
  for (const Kind kind : asked.primitives.curved())
    primitives.push_back(nameOf(kind));
  Json settings{{"tolerance", orNull(job.regions.limit)},
                {"max_tolerance", orNull(asked.max_tolerance)},
                {"regions", orNull(asked.regions)},
                {"eta", paper.max_error ? Json(*paper.max_error) : Json()},
                {"min_size", job.regions.min_size},
                {"max_size", asked.max_size},
                {"regularize", asked.regularize},
                {"primitives", primitives},
                {"neighbours", radius > 0 ? Json() : Json(asked.neighbourhood.count)},
                {"radius", orNull(radius)},
                {"search", job.choices.uses_flann ? "flann" : "builtin"},
                {"viewpoint",
                 listOf(job.choices.viewpoint.value_or(
                     Eigen::Vector3d(source.table.viewpoint.data())))},
                {"seen_from", job.scan.viewpoint.is_sky ? "sky" : "viewpoint"},
                {"sensor", nameOf(job.scan.sensor)},
                {"up", listOf(job.scan.up)},
                {"threads", job.choices.threads}};
  settings.update(settingsOf(source.options, job.scan.classes.choice));
  if (!paper.isChosen())
    return settings;

  settings["seeds"] = orNull(paper.seed_count);
  settings["seed_points"] = paper.seeds;
  settings["random_seed"] = paper.random_seed;
  settings["weights"] = paper.area_weights      ? "area"
                        : paper.weights.empty() ? "unit"
                                                : "field";
  settings["iteration"] = paper.classical ? "classical" : "switch";
  settings["split"] = paper.max_error && paper.split;
  settings["merge"] = paper.max_error && paper.merge;
  settings["max_iterations"] = paper.max_iterations;
  return settings;
}

/// The keys that describe a region's plane or, in its place, its curved shape.
Json
surfaceOf(const io::Source& source,
          const Plane& plane,
          const std::optional<CurvedShape>& shape)
{
  if (!shape)
    return {{"kind", nameOf(Kind::plane)}, {"plane", listOf(source.toFile(plane))}};
  Json keys{{"kind", nameOf(shape->kind())}, {"plane", Json()}};
  for (const io::Figure& figure : listFigures(*shape, source.table.system))
    if (figure.applies)
      keys[figure.name] = std::visit(
          [](const auto& value) -> Json {
            if constexpr (std::is_arithmetic_v<std::decay_t<decltype(value)>>)
              return value;
            else
              return listOf(value);
          },
          figure.value);
  return keys;
}

Json
regionOf(const Job& job, std::size_t label, Label group)
{
  const Region& region = job.regions.list[label];
  Json keys{{"label", job.names[label]}, {"size", region.size}};
  keys.update(surfaceOf(job.source, region.plane, region.curved));
  const Attitude attitude = attitudeOf(region.normalOrNaN(), job.scan.up);
  keys.update({{"plane_group", group == unassigned ? Json() : Json(job.names[group])},
               {"slope", attitude.slope},
               {"dip_direction", attitude.dip_direction},
               {"centroid", listOf(job.source.toFile(region.centroid))},
               {"l21_error", region.l21_error},
               {"mean_squared_error", region.mean_squared_error},
               {"max_distance", region.max_distance},
               {"noise", region.noise},
               {"tolerance", job.regions.limit > 0 ? Json(region.tolerance) : Json()},
               {"neighbours", gather(job.names, region.neighbours)}});
  return keys;
}

template <typename Points>
Json
ringOf(const io::Source& source, const Points& points)
{
  Json ring = Json::array();
  for (const Eigen::Vector3d& point : points)
    ring.push_back(listOf(source.toFile(point)));
  return ring;
}

Json
shapeOf(const Job& job, const RegionShape& shape, const Region& region)
{
  const io::Source& source = job.source;
  Json outlines = Json::array();
  for (const std::vector<Vertices>& rings : shape.outlines) {
    Json holes = Json::array();
    for (std::size_t hole = 1; hole < rings.size(); ++hole)
      holes.push_back(ringOf(source, rings[hole]));
    outlines.push_back({{"outer", ringOf(source, rings[0])}, {"holes", holes}});
  }
  const bool has_flat_face = !shape.outlines.empty() && shape.normal.allFinite();
  const Attitude attitude =
      has_flat_face ? shape.attitude : attitudeOf(region.normalOrNaN(), job.scan.up);
  return {{"area", shape.area},
          {"slope", attitude.slope},
          {"dip_direction", attitude.dip_direction},
          {"azimuth", attitude.azimuth},
          {"rectangle", has_flat_face ? ringOf(source, shape.rectangle) : Json()},
          {"outlines", outlines}};
}

Json
buildingOf(const Job& job, const Building& building, const std::vector<FaceKind>& kinds)
{
  Json own_kinds = Json::array();
  for (Index p = 0; p < building.polygon_count; ++p)
    own_kinds.push_back(nameOf(kinds[building.first_polygon + p]));
  return {{"id", building.id},
          {"attributes",
           building.attributes.empty()
               ? Json::object()
               : Json::parse(building.attributes, nullptr, false)},
          {"model", building.model()},
          {"coverage", building.coverage},
          {"doubt", building.doubt.empty() ? Json() : Json(building.doubt)},
          {"points", building.size},
          {"ground", building.ground / job.source.table.system.zScale()},
          {"ground_guessed", building.is_ground_guessed},
          {"height", building.height},
          {"volume", building.volume},
          {"rms_distance", building.rms_distance},
          {"first_polygon", building.first_polygon},
          {"polygon_kinds", own_kinds}};
}

void
addBuildings(Json& report, const Job& job, const Meshing& meshing)
{
  Json& buildings = report["buildings"] = Json::array();
  for (const Building& building : meshing.buildings)
    buildings.push_back(buildingOf(job, building, meshing.kinds));
  report["mesh"]["terrain_points"] = meshing.terrain_points;
  report["mesh"]["points_in_no_footprint"] = meshing.stray_points;
  Json& failures = report["failed_buildings"] = Json::array();
  for (const FailedBuilding& failed : meshing.failed_buildings)
    failures.push_back({{"id", failed.id.empty() ? Json() : Json(failed.id)},
                        {"place", listOf(job.source.toFile(failed.place))},
                        {"points", failed.size},
                        {"cause", failed.cause}});
}

void
addObjects(Json& report, const Job& job, const Objects& found)
{
  Json& objects = report["objects"] = Json::array();
  for (const Object& object : found.list) {
    const auto& [centre, axes, size] = object.box;
    objects.push_back(
        {{"points", object.size},
         {"support", job.names[found.supports[object.support].group]},
         {"shape", nameOf(object.shape)},
         {"volume", object.volume},
         {"box",
          {{"centre", listOf(job.source.toFile(centre))},
           {"axes", {listOf(axes.col(0)), listOf(axes.col(1)), listOf(axes.col(2))}},
           {"size", listOf(size)}}},
         {"inferred", object.inferred},
         {"unsupported", object.unsupported},
         {"doubt", object.doubt.empty() ? Json() : Json(object.doubt)},
         {"first_polygon", object.first_polygon},
         {"polygon_count", object.polygon_count}});
  }
  Json& supports = report["supports"] = Json::array();
  for (const Support& support : found.supports)
    supports.push_back({{"plane_group", job.names[support.group]},
                        {"regions", gather(job.names, support.regions)},
                        {"floor", support.is_floor},
                        {"plane", listOf(job.source.toFile(support.plane))},
                        {"hull", ringOf(job.source, support.hull)}});
  report["mesh"]["up"] = listOf(found.up);
  report["mesh"]["points_in_no_object"] = found.left_out;
}

Json
edgesOf(const Job& job, const Meshing& meshing)
{
  Json edges = Json::array();
  for (const FaceEdge& edge : meshing.edges)
    edges.push_back(
        {{"regions",
          std::minmax(job.names[edge.regions[0]], job.names[edge.regions[1]])},
         {"ends", ringOf(job.source, edge.ends)},
         {"angle", edge.angle},
         {"convex", edge.is_convex}});
  return edges;
}

} // namespace

Json
makeReport(const Job& job, const Viewing& viewing)
{
  const auto origin = viewing.origin(job.source);
  const Eigen::AlignedBox3d& box = job.source.bounds;
  Json regions = Json::array();
  const Labels groups = findPlaneGroups(job.regions.list);
  for (std::size_t label = 0; label < groups.size(); ++label)
    regions.push_back(regionOf(job, label, groups[label]));
  return {
      {"version", report_version},
      {"input", job.source.path.string()},
      {"points", job.source.table.size()},
      {"left_out", job.scan.classes.excluded},
      {"units", unitsOf(job.source.table.system)},
      {"bounds", box.isEmpty() ? Json() : Json{listOf(box.min()), listOf(box.max())}},
      {"origin", origin ? listOf(*origin) : Json()},
      {"settings", settingsOf(job)},
      {"choices", toJson(choicesOf(job.scan, job.regions))},
      {"seconds",
       {{"read", job.seconds.read},
        {"normals", job.seconds.normals},
        {"segment", job.seconds.segment},
        {"mesh", job.seconds.mesh},
        {"write", job.seconds.write}}},
      {"energies", job.regions.energies},
      {"regions", regions}};
}

void
addMesh(Json& report, const Job& job, const MeshSettings& asked, const Meshing& meshing)
{
  Json& settings = report["settings"];
  settings["method"] = nameOf(meshing.method);
  settings["normal_weight"] = orNull(asked.normal_weight);
  settings["ground"] = asked.ground ? Json(*asked.ground) : Json();
  settings["simplicity"] = asked.simplicity;
  settings["triangles"] = asked.as_triangles;
  settings["use_labels"] = job.own_labels.has_value();
  if (const std::optional<OwnLabels>& own = job.own_labels) {
    settings["label_field"] = own->field;
    settings["no_label"] = own->none ? Json(*own->none) : Json();
    settings["label_shift"] = own->shift;
  }

  Json omissions = Json::array();
  for (const Omission& omission : meshing.omissions)
    omissions.push_back(
        {{"regions", gather(job.names, omission.regions)}, {"cause", omission.cause}});
  const MeshMeasures& measures = meshing.measures;
  const bool is_closed = isClosed(meshing.mesh);
  report["mesh"] = {{"vertices", meshing.mesh.vertices.size()},
                    {"polygons", meshing.mesh.polygons.size()},
                    {"closed", is_closed},
                    {"volume", is_closed ? Json(measures.volume) : Json()},
                    {"area", measures.area},
                    {"unsupported", measures.unsupported},
                    {"mean_distance", measures.mean_distance},
                    {"max_distance", measures.max_distance},
                    {"tolerance", orNull(meshing.tolerance)},
                    {"reason", meshing.reason.empty() ? Json() : Json(meshing.reason)},
                    {"omissions", omissions},
                    {"warnings", warningsOf(meshing)}};
  report["edges"] = edgesOf(job, meshing);
  if (meshing.method == MeshMethod::objects)
    addObjects(report, job, meshing.objects);
  if (meshing.method == MeshMethod::building)
    addBuildings(report, job, meshing);
  for (std::size_t region = 0; region < meshing.planes.size(); ++region)
    report["regions"][region].update(
        surfaceOf(job.source,
                  meshing.planes[region],
                  orientAsMeshed(job.regions.list[region], meshing.planes[region])));
  for (std::size_t region = 0; region < meshing.shapes.size(); ++region)
    report["regions"][region].update(
        shapeOf(job, meshing.shapes[region], job.regions.list[region]));
}

void
writeReport(io::OutputFile& file, const Json& report)
{
  // A file name need not be UTF-8, but JSON must.
  file.stream() << report.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
  file.close();
}

} // namespace vsa_pcl::cli
