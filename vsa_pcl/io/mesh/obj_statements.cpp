// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/mesh/obj_statements.h>
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/stream/mesh_text.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

/// Reads the next line without its comment, joined with its backslash continuations.
bool
readJoinedLine(Input& input, std::string& joined)
{
  joined.clear();
  for (std::string_view line; input.readLine(line);) {
    joined += withoutComment(line);
    if (joined.empty() || joined.back() != '\\')
      return true;
    joined.back() = ' ';
    if (joined.size() > max_line_bytes)
      input.failAtLine("the continued line is longer than " +
                       std::to_string(max_line_bytes) + " bytes");
  }
  if (!joined.empty())
    input.failAtLine("the file is cut short: it ends with a backslash");
  return false;
}

/// Removes the text up to the next slash from the front of `corner`, and returns it.
std::string_view
takeIndex(std::string_view& corner)
{
  const std::string_view index = corner.substr(0, corner.find('/'));
  corner.remove_prefix(std::min(corner.size(), index.size() + 1));
  return index;
}

bool
isIndex(std::string_view corner)
{
  return parseInteger(takeIndex(corner)).value_or(0) != 0;
}

/// Resolves the indices into the list of vertices or of normals. A face may precede its
/// vertices, so the range can be checked only at the end of the file.
class ListIndices {
public:
  ListIndices(const Input& input, const char* item) : input_(input), item_(item) {}

  /// Returns the zero-based index. A negative index counts back from the `count` items
  /// read so far.
  std::uint32_t
  resolve(std::string_view word, std::size_t count)
  {
    const bool is_relative = startsWith(word, "-");
    const std::size_t index = parseCount(word.substr(is_relative ? 1 : 0)).value_or(0);
    if (index == 0)
      input_.failAtLine(inQuotes(word) + " is not the index of a " + item_ +
                        ", which counts from 1");
    if (is_relative && index > count)
      input_.failAtLine(whyOutOfRange(std::string(word), count));
    if (!is_relative && index > largest_) {
      largest_ = index;
      line_of_largest_ = input_.lineNumber();
    }
    return static_cast<std::uint32_t>(is_relative ? count - index : index - 1);
  }

  void
  checkRange(std::size_t count) const
  {
    if (largest_ > count)
      input_.failAtLine(line_of_largest_,
                        whyOutOfRange(std::to_string(largest_), count));
  }

private:
  std::string
  whyOutOfRange(const std::string& index, std::size_t count) const
  {
    return "a face has the " + item_ + " " + index + ", but there are only " +
           std::to_string(count);
  }

  const Input& input_;
  std::string item_;
  std::size_t largest_ = 0;
  std::size_t line_of_largest_ = 0;
};

class StatementReader {
public:
  explicit StatementReader(Input& input)
  : input_(input)
  , vertex_indices_(input, "vertex")
  , normal_indices_(input, "normal")
  {}

  ObjStatements
  readAll()
  {
    for (std::string line; readJoinedLine(input_, line);)
      if (splitWords(line, words_); !words_.empty())
        addStatement();
    if (obj_.points.empty())
      input_.failAtLine("the file holds no points: no line starts with 'v'");
    checkPointCount(input_, obj_.points.size());
    vertex_indices_.checkRange(obj_.points.size());
    normal_indices_.checkRange(obj_.normals.size());
    return std::move(obj_);
  }

private:
  void
  addStatement()
  {
    const std::string keyword = lowerCase(words_.front());
    const auto is_printable = [](char c) { return c > ' ' && c <= '~'; };
    if (keyword == "v")
      addVertex();
    else if (keyword == "vn")
      obj_.normals.push_back(vectorOf(input_, words_, 1));
    else if (keyword == "f")
      addFace();
    // Skipping a damaged `v` as an unknown statement would shift every later index.
    else if (parseDouble(keyword) ||
             !std::all_of(keyword.begin(), keyword.end(), is_printable))
      input_.failAtLine(inQuotes(words_.front()) + " starts no OBJ statement");
  }

  void
  addVertex()
  {
    const std::size_t values = words_.size() - 1;
    const bool has_weight = values == 4; // Only curves use it
    const bool has_colour = values == 6 || values == 7;
    if (values != 3 && !has_weight && !has_colour)
      input_.failAtLine("expected x y z and perhaps a weight or a colour, found " +
                        std::to_string(values) + " values");
    std::array<double, 4> rest{};
    for (std::size_t i = 0; i < values - 3; ++i)
      rest[i] = numberOf(input_, words_[4 + i]);
    words_.resize(4);
    obj_.points.push_back(vectorOf(input_, words_, 1));
    if (has_colour) {
      obj_.colours.push_back(rest);
      obj_.channels = std::min(obj_.channels, values - 3);
    }
  }

  void
  addFace()
  {
    constexpr std::size_t min_vertices = 3;
    const std::size_t values = words_.size() - 1;
    std::size_t index_count = values;
    while (index_count > min_vertices && !isIndex(words_[index_count]))
      --index_count;
    if (index_count >= min_vertices)
      for (std::size_t i = 1; i <= index_count; ++i)
        addFaceVertex(words_[i]);
    obj_.faces.endPolygon(input_, std::max(index_count, min_vertices), values);
  }

  /// v, v/vt, v//vn or v/vt/vn
  void
  addFaceVertex(std::string_view corner)
  {
    const std::uint32_t vertex =
        vertex_indices_.resolve(takeIndex(corner), obj_.points.size());
    obj_.faces.indices.push_back(vertex);
    if (const std::string_view texture = takeIndex(corner); !texture.empty())
      numberOf(input_, texture);
    if (!corner.empty())
      obj_.pairs.emplace_back(vertex,
                              normal_indices_.resolve(corner, obj_.normals.size()));
  }

  Input& input_;
  ListIndices vertex_indices_;
  ListIndices normal_indices_;
  Words words_;
  ObjStatements obj_;
};

} // namespace

ObjStatements
readObjStatements(Input& input)
{
  return StatementReader(input).readAll();
}

} // namespace vsa_pcl::io
