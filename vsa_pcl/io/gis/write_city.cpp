// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/gis/write_city.h>
#include <vsa_pcl/io/stream/json.h>

#include <map>
#include <ostream>
#include <set>

namespace vsa_pcl::io {
namespace {

using Buildings = std::vector<Building>;

/// Returns the transform, and the buildings' extent as JSON.
std::pair<CityTransform, std::string>
chooseTransform(const Buildings& buildings, const CoordinateSystem& system)
{
  // Rounding must not fold the shortest edge, and a millimetre is the custom.
  constexpr double steps_per_edge = 20;
  constexpr double usual_steps = 1000;
  constexpr double most_steps = 1e9;
  Eigen::AlignedBox3d box;
  double shortest = std::numeric_limits<double>::infinity();
  for (const Building& building : buildings)
    for (const Building::Face& face : building.faces)
      for (const Vertices& ring : face.rings)
        for (std::size_t i = 0; i < ring.size(); ++i) {
          box.extend(system.toFile(ring[i]));
          shortest = std::min(shortest, (ring[i] - ring[(i + 1) % ring.size()]).norm());
        }
  double steps = usual_steps;
  while (steps * shortest < steps_per_edge && steps < most_steps)
    steps *= 10;
  const Eigen::Vector3d& low = box.min();
  const Eigen::Vector3d& high = box.max();
  return {{low.array().floor(), steps},
          jsonNumbers({low.x(), low.y(), low.z(), high.x(), high.y(), high.z()})};
}

/// All of a CityJSON object up to its city objects.
std::string
openCity(const CityTransform& transform,
         const CoordinateSystem& system,
         const std::string& extent)
{
  const auto& [origin, steps] = transform;
  std::string metadata = extent.empty() ? "" : R"("geographicalExtent":)" + extent;
  if (const unsigned code =
          system.compound_code > 0 ? system.compound_code : system.horizontal_code;
      code > 0)
    metadata.append(metadata.empty() ? "" : ",")
        .append(R"("referenceSystem":"https://www.opengis.net/def/crs/EPSG/0/)")
        .append(std::to_string(code) + '"');
  return R"({"type":"CityJSON","version":"2.0","transform":{"scale":)" +
         jsonNumbers({1 / steps, 1 / steps, 1 / steps}) + R"(,"translate":)" +
         jsonNumbers({origin.x(), origin.y(), origin.z()}) + R"(},"metadata":{)" +
         metadata + R"(},"CityObjects":{)";
}

/// Whether the floors face down along z, as they do unless another direction was up.
bool
standsUpright(const Building& building)
{
  constexpr double horizontal = 1e-6;
  return std::all_of(
      building.faces.begin(), building.faces.end(), [](const Building::Face& face) {
        const Eigen::Vector3d area =
            areaVector(face.rings[0], allIndices(face.rings[0].size()));
        return face.kind != FaceKind::ground ||
               area.head<2>().norm() <= -horizontal * area.z();
      });
}

/// The figures of a building's parts together. It has no faces.
Building
combine(Buildings::const_iterator first, Buildings::const_iterator last)
{
  Building whole;
  whole.ground = first->ground;
  whole.coverage = first->coverage;
  double top = first->ground;
  double squares = 0;
  for (auto part = first; part != last; ++part) {
    whole.ground = std::min(whole.ground, part->ground);
    top = std::max(top, part->ground + part->height);
    whole.volume += part->volume;
    whole.size += part->size;
    squares += part->size * part->rms_distance * part->rms_distance;
    whole.is_fallback = whole.is_fallback || part->is_fallback;
    whole.coverage = std::min(whole.coverage, part->coverage);
  }
  whole.height = top - whole.ground;
  whole.rms_distance = std::sqrt(squares / std::max<Index>(whole.size, 1));
  return whole;
}

/// Makes the text of city objects, and collects their vertices.
class CityObjects {
public:
  CityObjects(CityTransform transform,
              const Buildings& buildings,
              const std::vector<std::uint32_t>& names,
              const CoordinateSystem& system)
  : transform_(std::move(transform))
  , buildings_(buildings)
  , names_(names)
  , system_(system)
  {
    require(std::all_of(buildings.begin(), buildings.end(), standsUpright),
            "CityJSON has z up, but the buildings were made with another up direction. "
            "Rotate the cloud first, or write another format.");
    for (const Building& building : buildings)
      ids_.insert(building.id);
  }

  /// Calls `visit(id, objects)` for each run of buildings with one id. Several are the
  /// parts of one.
  template <typename Visit>
  void
  forEachFeature(const Visit& visit)
  {
    for (auto first = buildings_.begin(); first != buildings_.end();) {
      const auto last =
          std::find_if(first, buildings_.end(), [&](const Building& other) {
            return other.id != first->id;
          });
      visit(first->id, last == first + 1 ? wholeOf(*first) : partsOf(first, last));
      first = last;
    }
  }

  /// Those of the objects since the last call.
  std::string
  takeVertices()
  {
    numbers_.clear();
    return jsonList(std::exchange(nodes_, {}), [](const Node& node) {
      return jsonList(node, [](long long steps) { return std::to_string(steps); });
    });
  }

private:
  using Node = std::array<long long, 3>;

  std::string
  wholeOf(const Building& building)
  {
    return jsonString(building.id) + R"(:{"type":"Building","attributes":)" +
           attributesOf(building, building.attributes) + R"(,"geometry":[)" +
           solidOf(building) + "]}";
  }

  std::string
  partsOf(Buildings::const_iterator first, Buildings::const_iterator last)
  {
    const std::string id = jsonString(first->id);
    std::vector<std::string> children;
    std::string parts;
    for (auto part = first; part != last; ++part) {
      std::string own = first->id + "-" + std::to_string(children.size());
      while (!ids_.insert(own).second)
        own += '_';
      children.push_back(own);
      parts.append("," + jsonString(own))
          .append(R"(:{"type":"BuildingPart","parents":[)" + id + R"(],"attributes":)")
          .append(attributesOf(*part, "") + R"(,"geometry":[)")
          .append(solidOf(*part) + "]}");
    }
    return id + R"(:{"type":"Building","attributes":)" +
           attributesOf(combine(first, last), first->attributes) + R"(,"children":)" +
           jsonList(children, jsonString) + "}" + parts;
  }

  static JsonValue
  parseAttributes(const std::string& text)
  {
    try {
      JsonValue value = parseJson(text.empty() ? "{}" : text);
      require(value.type == JsonValue::object, "they are another kind of value");
      return value;
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(
          std::string("A footprint's attributes are no JSON object: ") + error.what());
    }
  }

  /// The footprint's attributes make way for ours.
  std::string
  attributesOf(const Building& building, const std::string& given) const
  {
    JsonValue all = parseJson(
        R"({"measuredHeight":)" + toText(building.height) + R"(,"ground":)" +
        toText(building.ground / system_.zScale()) + R"(,"volume":)" +
        toText(building.volume) + R"(,"rms_distance":)" +
        toText(building.rms_distance) + R"(,"points":)" +
        std::to_string(building.size) + R"(,"model":")" + building.model() +
        R"(","coverage":)" +
        (std::isnan(building.coverage) ? "null" : toText(building.coverage)) + "}");
    JsonValue own = parseAttributes(given);
    for (std::size_t n = 0; n < own.keys.size(); ++n) {
      std::string key = own.keys[n];
      while (std::count(all.keys.begin(), all.keys.end(), key) > 0)
        key.insert(0, "input_");
      all.keys.push_back(key);
      all.items.push_back(std::move(own.items[n]));
    }
    return all.toText();
  }

  std::string
  numberOf(const Eigen::Vector3d& vertex)
  {
    const Eigen::Vector3d place =
        (system_.toFile(vertex) - transform_.origin) * transform_.steps;
    const Node node{
        std::llround(place.x()), std::llround(place.y()), std::llround(place.z())};
    const auto [known, is_new] = numbers_.emplace(node, nodes_.size());
    if (is_new)
      nodes_.push_back(node);
    return std::to_string(known->second);
  }

  /// Each face is a semantic surface of its own, so that it can tell its region.
  std::string
  solidOf(const Building& building)
  {
    constexpr const char* kinds[] = {"RoofSurface", "WallSurface", "GroundSurface"};
    const std::string shell = jsonList(building.faces, [&](const Building::Face& face) {
      return jsonList(face.rings, [&](const Vertices& ring) {
        return jsonList(
            ring, [&](const Eigen::Vector3d& vertex) { return numberOf(vertex); });
      });
    });
    const std::string surfaces =
        jsonList(building.faces, [&](const Building::Face& face) {
          return std::string(R"({"type":")") + kinds[static_cast<int>(face.kind)] +
                 R"(","label":)" +
                 std::to_string(face.region == unassigned ? 0 : names_[face.region]) +
                 "}";
        });
    const std::string values = jsonList(allIndices(building.faces.size()),
                                        [](Index f) { return std::to_string(f); });
    return std::string(R"({"type":"Solid","lod":")") +
           (building.is_fallback ? "1.2" : "2.2") + R"(","boundaries":[)" + shell +
           R"(],"semantics":{"surfaces":)" + surfaces + R"(,"values":[)" + values +
           "]}}";
  }

  CityTransform transform_;
  const Buildings& buildings_;
  const std::vector<std::uint32_t>& names_;
  const CoordinateSystem& system_;
  std::set<std::string> ids_;
  std::map<Node, std::size_t> numbers_;
  std::vector<Node> nodes_;
};

constexpr const char* end_of_header = "},\"vertices\":[]}\n";

} // namespace

bool
isCityOutput(const std::filesystem::path& path)
{
  return (extensionOf(path) == ".json" || extensionOf(path) == ".jsonl") &&
         extensionOf(path.stem()) == ".city";
}

void
writeCityHeader(std::ostream& stream,
                const CityTransform& transform,
                const CoordinateSystem& system)
{
  stream << openCity(transform, system, "") << end_of_header;
}

void
writeCityFeatures(std::ostream& stream,
                  const CityTransform& transform,
                  const Buildings& buildings,
                  const std::vector<std::uint32_t>& names,
                  const CoordinateSystem& system)
{
  CityObjects objects(transform, buildings, names, system);
  objects.forEachFeature([&](const std::string& id, const std::string& text) {
    stream << R"({"type":"CityJSONFeature","id":)" << jsonString(id)
           << R"(,"CityObjects":{)" << text << R"(},"vertices":)"
           << objects.takeVertices() << "}\n";
  });
}

void
writeCity(std::ostream& stream,
          const std::filesystem::path& name,
          const Buildings& buildings,
          const std::vector<std::uint32_t>& names,
          const CoordinateSystem& system)
{
  const auto [transform, extent] = chooseTransform(buildings, system);
  stream << openCity(transform, system, extent);
  if (extensionOf(name) == ".jsonl") {
    stream << end_of_header;
    return writeCityFeatures(stream, transform, buildings, names, system);
  }
  CityObjects objects(transform, buildings, names, system);
  const char* separator = "\n";
  objects.forEachFeature([&](const std::string& /*id*/, const std::string& text) {
    stream << std::exchange(separator, ",\n") << text;
  });
  stream << "\n},\n\"vertices\":" << objects.takeVertices() << "}\n";
}

} // namespace vsa_pcl::io
