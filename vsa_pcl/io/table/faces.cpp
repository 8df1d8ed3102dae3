// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/table/faces.h>

#include <cmath>

namespace vsa_pcl::io {
namespace {

void
noteFault(const Input& input, const std::string& fault, Faces& faces)
{
  if (faces.faults++ == 0)
    faces.first_fault =
        input.name() + ": face " + std::to_string(faces.ends.size() + 1) + " " + fault;
}

} // namespace

bool
Faces::addIndex(double index, std::size_t vertices)
{
  if (index < 0 || index >= static_cast<double>(vertices) || index != std::floor(index))
    return false;
  indices.push_back(static_cast<std::uint32_t>(index));
  return true;
}

void
Faces::endPolygon(const Input& input, std::size_t count, std::size_t values)
{
  constexpr std::size_t min_vertices = 3;
  if (values < count && !input.lineWasEnded())
    input.failAtLine("the file is cut short: expected " + std::to_string(count) +
                     " vertices, found " + std::to_string(values));
  if (values < count || count < min_vertices)
    return dropPolygon(input, "has too few vertices");
  if (values > count)
    noteFault(input, "has extra values, which are skipped", *this);
  endPolygon();
}

void
Faces::dropPolygon(const Input& input, const std::string& cause)
{
  noteFault(input, cause + ", and is left out", *this);
  indices.resize(ends.empty() ? 0 : ends.back());
}

std::string
whyInvalidIndex(double index, std::size_t vertices)
{
  return "a face has the vertex " + toText(index) + ", but the vertices are 0 to " +
         std::to_string(vertices - 1);
}

} // namespace vsa_pcl::io
