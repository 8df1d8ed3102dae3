// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/io/gis/write_city.h>
#include <vsa_pcl/io/stream/json_text.h>

#include <Eigen/Geometry>

#include <map>
#include <ostream>

namespace vsa_pcl::io {
namespace {

/// "[a,b,...]"
/// CityJSON holds vertices as whole steps from an origin.
class Lattice {
public:
  Lattice(const std::vector<Building>& buildings, double z_scale)
  : scales_(1, 1, 1 / z_scale)
  {
    // Rounding must not fold the shortest edge, and a millimetre is the custom.
    constexpr double steps_per_edge = 20;
    constexpr double usual_steps = 1000;
    constexpr double most_steps = 1e9;
    double shortest = std::numeric_limits<double>::infinity();
    for (const Building& building : buildings)
      for (const Building::Face& face : building.faces)
        for (const Vertices& ring : face.rings)
          for (std::size_t i = 0; i < ring.size(); ++i) {
            box_.extend(ring[i].cwiseProduct(scales_));
            shortest =
                std::min(shortest, (ring[i] - ring[(i + 1) % ring.size()]).norm());
          }
    for (steps_ = usual_steps;
         steps_ * shortest < steps_per_edge && steps_ < most_steps;)
      steps_ *= 10;
    origin_ = box_.min().array().floor();
  }

  std::size_t
  add(const Eigen::Vector3d& vertex)
  {
    const Eigen::Vector3d place = (vertex.cwiseProduct(scales_) - origin_) * steps_;
    const Node node{
        std::llround(place.x()), std::llround(place.y()), std::llround(place.z())};
    const auto [known, is_new] = numbers_.emplace(node, nodes_.size());
    if (is_new)
      nodes_.push_back(node);
    return known->second;
  }

  std::string
  transform() const
  {
    return R"({"scale":)" + jsonNumbers({1 / steps_, 1 / steps_, 1 / steps_}) +
           R"(,"translate":)" + jsonNumbers({origin_.x(), origin_.y(), origin_.z()}) +
           "}";
  }

  std::string
  extent() const
  {
    const Eigen::Vector3d& low = box_.min();
    const Eigen::Vector3d& high = box_.max();
    return jsonNumbers({low.x(), low.y(), low.z(), high.x(), high.y(), high.z()});
  }

  std::string
  vertices() const
  {
    return jsonList(nodes_, [](const Node& node) {
      return jsonList(node, [](long long steps) { return std::to_string(steps); });
    });
  }

private:
  using Node = std::array<long long, 3>;

  Eigen::Vector3d scales_;
  Eigen::AlignedBox3d box_;
  Eigen::Vector3d origin_;
  double steps_ = 0; ///< To a unit
  std::map<Node, std::size_t> numbers_;
  std::vector<Node> nodes_;
};

/// Each face is a semantic surface of its own, so that it can tell its region.
std::string
solidOf(const Building& building,
        const std::vector<std::uint32_t>& names,
        Lattice& lattice)
{
  constexpr const char* kinds[] = {"RoofSurface", "WallSurface", "GroundSurface"};
  const std::string shell = jsonList(building.faces, [&](const Building::Face& face) {
    return jsonList(face.rings, [&](const Vertices& ring) {
      return jsonList(ring, [&](const Eigen::Vector3d& vertex) {
        return std::to_string(lattice.add(vertex));
      });
    });
  });
  const std::string surfaces =
      jsonList(building.faces, [&](const Building::Face& face) {
        return std::string(R"({"type":")") + kinds[static_cast<int>(face.kind)] +
               R"(","label":)" +
               std::to_string(face.region == unassigned ? 0 : names[face.region]) + "}";
      });
  const std::string values = jsonList(allIndices(building.faces.size()),
                                      [](Index f) { return std::to_string(f); });
  return R"({"type":"Solid","lod":"2.2","boundaries":[)" + shell +
         R"(],"semantics":{"surfaces":)" + surfaces + R"(,"values":[)" + values + "]}}";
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

} // namespace

bool
isCityOutput(const std::filesystem::path& path)
{
  return extensionOf(path) == ".json" && extensionOf(path.stem()) == ".city";
}

void
writeCity(std::ostream& stream,
          const std::vector<Building>& buildings,
          const std::vector<std::uint32_t>& names,
          const CoordinateSystem& system)
{
  require(std::all_of(buildings.begin(), buildings.end(), standsUpright),
          "CityJSON has z up, but the buildings were made with another up direction. "
          "Rotate the cloud first, or write another format.");
  Lattice lattice(buildings, system.zScale());
  stream << R"({"type":"CityJSON","version":"2.0","transform":)" << lattice.transform()
         << R"(,"metadata":{"geographicalExtent":)" << lattice.extent();
  if (const unsigned code =
          system.compound_code > 0 ? system.compound_code : system.horizontal_code;
      code > 0)
    stream << R"(,"referenceSystem":"https://www.opengis.net/def/crs/EPSG/0/)" << code
           << '"';
  stream << R"(},"CityObjects":{)";
  for (std::size_t b = 0; b < buildings.size(); ++b) {
    const Building& building = buildings[b];
    stream << (b == 0 ? "\n" : ",\n") << R"("building_)" << b + 1
           << R"(":{"type":"Building","attributes":{"measuredHeight":)"
           << toText(building.height) << R"(,"ground":)"
           << toText(building.ground / system.zScale()) << R"(,"volume":)"
           << toText(building.volume) << R"(,"rms_distance":)"
           << toText(building.rms_distance) << R"(,"points":)" << building.size
           << R"(},"geometry":[)" << solidOf(building, names, lattice) << "]}";
  }
  stream << "\n},\n\"vertices\":" << lattice.vertices() << "}\n";
}

} // namespace vsa_pcl::io
