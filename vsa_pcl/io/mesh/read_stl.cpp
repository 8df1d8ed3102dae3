// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/encoding.h>
#include <vsa_pcl/io/stream/mesh_text.h>
#include <vsa_pcl/io/table/face_normals.h>
#include <vsa_pcl/io/table/vertex_fields.h>

#include <algorithm>
#include <unordered_map>

namespace vsa_pcl::io {
namespace {

// A binary file holds a title, a triangle count and the triangles. A triangle has a
// normal, three vertices and two attribute bytes.
constexpr std::size_t title_bytes = 80;
constexpr std::size_t header_bytes = title_bytes + sizeof(std::uint32_t);
constexpr std::size_t vector_bytes = 3 * sizeof(float);
constexpr std::size_t triangle_bytes = 4 * vector_bytes + sizeof(std::uint16_t);

/// Welds exactly equal vertices into one row. T is the table's scalar type.
template <typename T>
class Welder {
public:
  using Point = std::array<T, 3>;

  Welder(Table& table, Faces& faces) : table_(table), faces_(faces) {}

  void
  addVertex(Point point)
  {
    for (T& coordinate : point)
      coordinate = coordinate == 0 ? 0 : coordinate; // -0 has other bytes
    Key key{};
    store(point, key.data());
    const auto [entry, is_new] = rows_.try_emplace(key, table_.width);
    if (is_new) {
      store(point, table_.addRow());
      ++table_.width;
    }
    faces_.indices.push_back(entry->second);
  }

private:
  /// The key is the bytes, because NaNs never compare equal and would pile up in
  /// one bucket.
  using Key = std::array<char, sizeof(Point)>;

  struct Hash {
    std::size_t
    operator()(const Key& key) const
    {
      return std::hash<std::string_view>()({key.data(), key.size()});
    }
  };

  Table& table_;
  Faces& faces_;
  std::unordered_map<Key, std::uint32_t, Hash> rows_;
};

/// Decides by the file's size, because many binary files also start with "solid".
bool
isBinary(Input& input)
{
  const std::size_t size = input.remaining();
  std::string start(std::min(size, header_bytes + triangle_bytes), '\0');
  input.read(start.data(), start.size());
  input.rewind();
  if (size >= header_bytes && load<std::uint32_t>(&start[title_bytes]) ==
                                  (size - header_bytes) / triangle_bytes)
    return true;
  // A binary file of the wrong size is still recognised by its zero bytes.
  return start.find('\0') != std::string::npos && !findWideEncoding(start);
}

Faces
readBinaryStl(Input& input, Table& table)
{
  std::array<char, header_bytes> header{};
  input.read(header.data(), header.size());
  const std::size_t count = load<std::uint32_t>(&header[title_bytes]);
  if (count == 0)
    input.failAtByte("the header's count of triangles is 0");
  const std::vector<char> triangles =
      input.readBlock(count, triangle_bytes, "triangles");
  if (input.remaining() >= triangle_bytes) // Fewer bytes cannot be a triangle
    input.expectOnlyPadding("more data follows than the header's count promises");

  Faces faces;
  Welder<float> welder(table, faces);
  for (std::size_t start = 0; start < triangles.size(); start += triangle_bytes) {
    for (std::size_t corner = 1; corner <= 3; ++corner)
      welder.addVertex(
          load<Welder<float>::Point>(&triangles[start + corner * vector_bytes]));
    faces.endPolygon();
  }
  return faces;
}

class AsciiReader {
public:
  AsciiReader(Input& input, Table& table) : input_(input), welder_(table, faces_) {}

  Faces
  readAll()
  {
    while (readStatement(input_, words_)) {
      if (!startsWith(lowerCase(words_.front()), "solid"))
        refuse("'solid'");
      for (next(); keyword_ == "facet"; next())
        readFacet();
      if (!startsWith(keyword_, "endsolid"))
        refuse("'facet' or 'endsolid'");
    }
    return std::move(faces_);
  }

private:
  void
  readFacet()
  {
    // Writers often leave the normal zero, so the winding is what counts.
    if (words_.size() > 2)
      vectorOf(input_, words_, 2);
    expect("outer");
    for (std::size_t corner = 0; corner < 3; ++corner) {
      expect("vertex");
      welder_.addVertex(vectorOf(input_, words_, 1));
    }
    faces_.endPolygon();
    expect("endloop");
    expect("endfacet");
  }

  void
  next()
  {
    if (!readStatement(input_, words_))
      input_.failAtLine("the file is cut short: it ends before 'endsolid'");
    keyword_ = lowerCase(words_.front());
  }

  void
  expect(std::string_view keyword)
  {
    next();
    if (keyword_ != keyword)
      refuse(inQuotes(keyword));
  }

  [[noreturn]] void
  refuse(const std::string& expected) const
  {
    input_.failAtLine("expected " + expected + ", found " + inQuotes(words_.front()));
  }

  Input& input_;
  Faces faces_;
  Welder<double> welder_;
  Words words_;
  std::string keyword_; ///< The first of the words, in lower case
};

Faces
readAsciiStl(Input& input, Table& table)
{
  input.expectText();
  return AsciiReader(input, table).readAll();
}

} // namespace

Table
readStl(Input& input, const ReadOptions& options)
{
  const bool is_binary = isBinary(input);
  Table table = vertexTable(is_binary ? Scalar::Float : Scalar::Double);
  nameFields(input, options, table.fields);
  Faces faces = is_binary ? readBinaryStl(input, table) : readAsciiStl(input, table);
  checkPointCount(input, table.size());
  addFaces(std::move(faces), table);
  return table;
}

} // namespace vsa_pcl::io
