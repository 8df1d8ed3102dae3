// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/io/gis/read_footprints.h>
#include <vsa_pcl/io/stream/encoding.h>
#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/io/stream/json.h>

#include <boost/algorithm/string/join.hpp>

#include <fstream>
#include <map>
#include <set>
#include <sstream>

namespace vsa_pcl::io {
namespace {

class CadastreReader {
public:
  CadastreReader(std::string name, const CadastreOptions& options)
  : name_(std::move(name))
  , options_(options)
  {}

  Cadastre
  run(std::string_view text)
  {
    const JsonValue root =
        parseJson(text, "features", [&](const JsonValue& feature) { add(feature); });
    require(root["type"].type == JsonValue::string, "it is JSON, but not GeoJSON");
    if (root["type"].text != "FeatureCollection")
      add(root);
    validate(result_.footprints);
    checkSystem(root["crs"]["properties"]["name"].text);
    if (!repeated_.empty())
      result_.warnings.push_back(
          name_ + ": " + std::to_string(repeated_.size()) +
          " of the footprints repeat an earlier id, and get a suffix, as in '" +
          repeated_[0] + "'");
    return std::move(result_);
  }

private:
  /// A feature, or a bare geometry.
  void
  add(const JsonValue& feature)
  {
    checkCancelled(result_.footprints.size());
    const JsonValue& properties = feature["properties"];
    Footprint footprint{uniqueId(idOf(feature)), {}};
    if (!properties.keys.empty())
      footprint.attributes = properties.toText();
    const JsonValue& geometry =
        feature["type"].text == "Feature" ? feature["geometry"] : feature;
    addPolygons(footprint, geometry);
    for (const JsonValue& member : geometry["geometries"].items)
      addPolygons(footprint, member);
    result_.footprints.push_back(std::move(footprint));
  }

  std::string
  idOf(const JsonValue& feature) const
  {
    const std::string number = std::to_string(result_.footprints.size() + 1);
    const JsonValue& properties = feature["properties"];
    const std::string& field = options_.id_field;
    if (!field.empty()) {
      require(std::count(properties.keys.begin(), properties.keys.end(), field) > 0 ||
                  !result_.footprints.empty(),
              "the features have no property '" + field + "', but only " +
                  (properties.keys.empty() ? "their geometry"
                                           : boost::join(properties.keys, ", ")));
      return properties[field].text.empty() ? "building_" + number
                                            : properties[field].text;
    }
    // GDAL moves an id among the properties.
    for (const JsonValue* id : {&feature["id"], &properties["id"]})
      if (!id->text.empty())
        return id->text;
    return "building_" + number;
  }

  std::string
  uniqueId(const std::string& given)
  {
    std::string id = given;
    for (int& copies = copies_[given]; !ids_.insert(id).second;)
      id = given + "_" + std::to_string(++copies + 1);
    if (id != given)
      repeated_.push_back(id);
    return id;
  }

  static void
  addPolygons(Footprint& footprint, const JsonValue& geometry)
  {
    const JsonValue& coordinates = geometry["coordinates"];
    if (geometry["type"].text == "Polygon")
      footprint.polygons.push_back(ringsOf(coordinates, footprint.id));
    else if (geometry["type"].text == "MultiPolygon")
      for (const JsonValue& polygon : coordinates.items)
        footprint.polygons.push_back(ringsOf(polygon, footprint.id));
  }

  static Rings
  ringsOf(const JsonValue& polygon, const std::string& id)
  {
    Rings rings;
    for (const JsonValue& ring : polygon.items) {
      Points2& vertices = rings.emplace_back();
      for (const JsonValue& position : ring.items) {
        Eigen::Vector2d& vertex = vertices.emplace_back();
        for (int axis = 0; axis < 2; ++axis) {
          // A NaN is written so. It costs this polygon, and no other.
          if (position.items.size() >= 2 &&
              position.items[axis].type == JsonValue::null)
            return {};
          const auto number = position.items.size() < 2
                                  ? std::nullopt
                                  : parseDouble(position.items[axis].text);
          if (!number)
            throw std::invalid_argument(
                "the footprint '" + id +
                "' has a position that is not two or three numbers");
          vertex[axis] = *number;
        }
      }
    }
    return rings;
  }

  /// GeoJSON from before 2016 may name its system, as GDAL still writes it. Two codes
  /// can stand for the same coordinates, so the engine decides by where they lie.
  void
  checkSystem(const std::string& name)
  {
    const CoordinateSystem& cloud = options_.system;
    const std::string code = name.substr(name.find_last_of(":/") + 1);
    if (name.find("EPSG") != std::string::npos && cloud.horizontal_code > 0 &&
        code != std::to_string(cloud.horizontal_code) &&
        code != std::to_string(cloud.compound_code))
      result_.warnings.push_back(
          name_ + ": the footprints are in the coordinate system EPSG:" + code +
          ", but the cloud is in EPSG:" + std::to_string(cloud.horizontal_code) +
          "; they are not transformed");
  }

  std::string name_;
  const CadastreOptions& options_;
  Cadastre result_;
  std::set<std::string> ids_;
  std::map<std::string, int> copies_;
  std::vector<std::string> repeated_;
};

} // namespace

Cadastre
parseFootprints(std::string_view text,
                const std::string& name,
                const CadastreOptions& options)
{
  try {
    return CadastreReader(name, options).run(text);
  } catch (const std::invalid_argument& error) {
    throw FileError(name + ": " + error.what());
  }
}

Cadastre
readFootprints(const std::filesystem::path& path, const CadastreOptions& options)
{
  const std::string extension = extensionOf(path);
  if (extension == ".shp" || extension == ".gpkg" || extension == ".gml" ||
      extension == ".zip")
    throw FileError(path.string() +
                    ": footprints are read as GeoJSON; convert them with ogr2ogr");
  std::ifstream stream(path, std::ios::binary);
  std::error_code ignored;
  if (!stream || std::filesystem::is_directory(path, ignored))
    throw FileError(
        path.string() + ": cannot read it: " +
        (stream ? "it is a folder" : std::generic_category().message(errno)));
  std::ostringstream content;
  content << stream.rdbuf();
  std::string text = content.str();
  if (const std::optional<WideEncoding> wide = findWideEncoding(text))
    text = toUtf8(text, *wide);
  else if (!isUtf8(text))
    text = fromWindows1252(text);
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  return parseFootprints(std::string_view(text).substr(startsWith(text, byte_order_mark)
                                                           ? byte_order_mark.size()
                                                           : 0),
                         path.string(),
                         options);
}

} // namespace vsa_pcl::io
