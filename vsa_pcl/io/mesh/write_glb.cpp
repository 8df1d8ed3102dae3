// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/upright.h>
#include <vsa_pcl/io/mesh/output_mesh.h>
#include <vsa_pcl/io/stream/json.h>
#include <vsa_pcl/io/stream/output_file.h>

#include <sstream>

namespace vsa_pcl::io {
namespace {

/// Three floats, and four shorts for the colour.
constexpr std::size_t corner_bytes = 20;

/// A vertex colour in glTF is linear, and a palette's is sRGB.
std::uint16_t
toLinear(std::uint32_t byte)
{
  const double encoded = byte / 255.0;
  return static_cast<std::uint16_t>(std::lround(
      UINT16_MAX * (encoded <= 0.04045 ? encoded / 12.92
                                       : std::pow((encoded + 0.055) / 1.055, 2.4))));
}

std::string
jsonVector(const Eigen::Vector3d& vector)
{
  return jsonNumbers({vector.x(), vector.y(), vector.z()});
}

/// Collects the binary buffer and the JSON objects that describe it. Each triangle has
/// its own corners, so it is shaded flat and in one colour.
class GlbScene {
public:
  explicit GlbScene(const Mesh& mesh) : mesh_(mesh) {}

  /// The floats are about the part's own centre, which its node has as doubles.
  void
  addPart(const std::string& name, std::size_t first, std::size_t last)
  {
    constexpr std::uint32_t grey = 0x808080;
    Eigen::AlignedBox3d box;
    for (std::size_t t = first; t < last; ++t)
      for (const Index vertex : mesh_.polygons[t])
        box.extend(mesh_.vertices[vertex]);
    Eigen::AlignedBox3f written;
    for (std::size_t t = first; t < last; ++t)
      for (const Index vertex : mesh_.polygons[t]) {
        const Eigen::Vector3f at =
            (mesh_.vertices[vertex] - box.center()).cast<float>();
        written.extend(at);
        for (const float value : {at.x(), at.y(), at.z()})
          writeBinary(buffer_, value);
        const std::uint32_t colour = mesh_.colours.empty() ? grey : mesh_.colours[t];
        for (const std::uint32_t byte : {colour >> 16U, colour >> 8U, colour, 0xFFU})
          writeBinary(buffer_, toLinear(byte & 0xFFU));
      }

    const auto accessor = [&](std::size_t offset, const std::string& rest) {
      accessors_.push_back(R"({"bufferView":0,"byteOffset":)" +
                           std::to_string(3 * first * corner_bytes + offset) +
                           R"(,"count":)" + std::to_string(3 * (last - first)) + rest);
      return std::to_string(accessors_.size() - 1);
    };
    const std::string positions =
        accessor(0,
                 R"(,"componentType":5126,"type":"VEC3","min":)" +
                     jsonVector(written.min().cast<double>()) + R"(,"max":)" +
                     jsonVector(written.max().cast<double>()) + "}");
    const std::string colours = accessor(
        3 * sizeof(float), R"(,"componentType":5123,"type":"VEC4","normalized":true})");
    nodes_.push_back(R"({"name":)" + jsonString(name) + R"(,"mesh":)" +
                     std::to_string(meshes_.size()) + R"(,"translation":)" +
                     jsonVector(box.center()) + "}");
    meshes_.push_back(R"({"name":)" + jsonString(name) +
                      R"(,"primitives":[{"attributes":{"POSITION":)" + positions +
                      R"(,"COLOR_0":)" + colours + R"(},"material":0}]})");
  }

  std::string
  buffer() const
  {
    return buffer_.str();
  }

  std::string
  json() const
  {
    // The root node turns the up direction to y, as glTF has it.
    const Eigen::Quaterniond turn(Eigen::AngleAxisd(-static_cast<double>(EIGEN_PI) / 2,
                                                    Eigen::Vector3d::UnitX()) *
                                  turnUpright(mesh_.up));
    std::vector<std::string> nodes = nodes_;
    nodes.push_back(
        R"({"name":"y_up","rotation":)" +
        jsonNumbers({turn.x(), turn.y(), turn.z(), turn.w()}) + R"(,"children":)" +
        jsonList(allIndices(nodes_.size()), [](Index n) { return std::to_string(n); }) +
        "}");
    const auto same = [](const std::string& text) { return text; };
    const std::string bytes = std::to_string(3 * mesh_.polygons.size() * corner_bytes);
    return R"({"asset":{"version":"2.0","generator":"vsa_pcl")" +
           (mesh_.origin ? R"(,"extras":{"origin":)" + jsonVector(*mesh_.origin) + "}"
                         : "") +
           R"(},"scene":0,"scenes":[{"nodes":[)" + std::to_string(nodes_.size()) +
           R"(]}],"nodes":)" + jsonList(nodes, same) + R"(,"meshes":)" +
           jsonList(meshes_, same) +
           R"(,"materials":[{"doubleSided":true,"pbrMetallicRoughness":{"metallicFactor":0}}])"
           R"(,"accessors":)" +
           jsonList(accessors_, same) +
           R"(,"bufferViews":[{"buffer":0,"target":34962,"byteStride":)" +
           std::to_string(corner_bytes) + R"(,"byteLength":)" + bytes +
           R"(}],"buffers":[{"byteLength":)" + bytes + "}]}";
  }

private:
  const Mesh& mesh_;
  std::ostringstream buffer_;
  std::vector<std::string> accessors_;
  std::vector<std::string> meshes_;
  std::vector<std::string> nodes_;
};

} // namespace

void
writeGlb(std::ostream& stream, const Mesh& mesh)
{
  if (mesh.polygons.empty())
    throw std::invalid_argument("glTF needs a mesh with a polygon");
  GlbScene scene(mesh);
  std::vector<MeshPart> parts = mesh.parts;
  if (parts.empty())
    parts.push_back({"mesh", 0});
  for (std::size_t p = 0; p < parts.size(); ++p)
    scene.addPart(parts[p].name,
                  parts[p].first_polygon,
                  p + 1 < parts.size() ? parts[p + 1].first_polygon
                                       : mesh.polygons.size());

  std::string json = scene.json();
  json.resize((json.size() + 3) / 4 * 4, ' ');
  const std::string buffer = scene.buffer();
  constexpr std::size_t framing_bytes = 28; // Of the file and of its two chunks
  const std::size_t total = framing_bytes + json.size() + buffer.size();
  if (total > UINT32_MAX)
    throw std::invalid_argument("The mesh is too large for a .glb file");
  stream << "glTF";
  for (const std::size_t number : {std::size_t{2}, total, json.size()})
    writeBinary(stream, static_cast<std::uint32_t>(number));
  stream << "JSON" << json;
  writeBinary(stream, static_cast<std::uint32_t>(buffer.size()));
  stream << "BIN" << '\0' << buffer;
}

} // namespace vsa_pcl::io
