// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/wkt.h>
#include <vsa_pcl/io/stream/words.h>

#include <algorithm>
#include <cmath>

namespace vsa_pcl::io {
namespace {

/// KEYWORD[value, ..., CHILD[...], ...]
struct WktNode {
  std::string keyword; ///< In lower case
  Words values = {};   ///< Without their quotes
  std::vector<WktNode> children = {};

  bool
  is(std::initializer_list<std::string_view> keywords) const
  {
    return std::count(keywords.begin(), keywords.end(), keyword) > 0;
  }

  const WktNode*
  child(std::initializer_list<std::string_view> keywords) const
  {
    for (const WktNode& node : children)
      if (node.is(keywords))
        return &node;
    return nullptr;
  }

  /// Returns the outermost descendant with one of the keywords. TARGETCRS is skipped,
  /// because the file's coordinates are not in that system.
  const WktNode*
  find(std::initializer_list<std::string_view> keywords) const
  {
    const WktNode* found = child(keywords);
    for (auto node = children.begin(); !found && node != children.end(); ++node)
      found = node->is({"targetcrs"}) ? nullptr : node->find(keywords);
    return found;
  }
};

/// Parses a node's content and its closing bracket, and removes them from the text.
void
takeContent(std::string_view& text, WktNode& node, int depth)
{
  constexpr int max_depth = 32; // Real WKT has under ten levels
  constexpr std::string_view gaps = ", \t\r\n";
  const auto skip = [&](std::size_t count) {
    text.remove_prefix(std::min(count, text.size()));
  };
  while (skip(text.find_first_not_of(gaps)), !text.empty() && depth < max_depth) {
    if (text.front() == ']' || text.front() == ')')
      return skip(1);
    if (text.front() == '"') {
      node.values.push_back(text.substr(1, text.find('"', 1) - 1));
      skip(node.values.back().size() + 2);
      continue;
    }
    const std::string_view word = text.substr(0, text.find_first_of("[](),\""));
    skip(word.size());
    if (startsWith(text, "[") || startsWith(text, "(")) {
      skip(1);
      node.children.push_back({lowerCase(trimmed(word))});
      takeContent(text, node.children.back(), depth + 1);
    }
    else
      node.values.push_back(trimmed(word));
  }
  text = {};
}

/// Reads UNIT["name", metres]. The length holds, unless it is missing or is the 1 that
/// Global Mapper writes for any unit.
std::optional<Unit>
readLengthUnit(const WktNode& unit, std::vector<std::string>& warnings)
{
  if (unit.values.empty())
    return std::nullopt;
  const double metres =
      unit.values.size() > 1 ? parseDouble(unit.values.back()).value_or(0) : 0;
  const std::optional<Unit> stated =
      std::isnormal(metres) && metres > 0 ? std::optional(Unit{metres}) : std::nullopt;
  std::optional<Unit> named = unitNamed(unit.values.front());
  if (const std::string name = lowerCase(unit.values.front());
      !named && metres == 1 &&
      (name.find("foot") != std::string::npos ||
       name.find("feet") != std::string::npos))
    named = foot;
  if (!contradict(named, stated))
    return stated ? stated : named;
  const Unit chosen = metres == 1 ? *named : *stated;
  warnings.push_back("its WKT gives the unit " + inQuotes(unit.values.front()) +
                     " a length of " + toText(metres) + " m; it is taken to be " +
                     chosen.name() + ", unless -units names another");
  return chosen;
}

/// Returns the unit of the system itself, or else of its first axis that has one.
std::optional<Unit>
lengthUnitOf(const WktNode& system, std::vector<std::string>& warnings)
{
  const WktNode* unit = system.child({"unit", "lengthunit"});
  for (const WktNode& axis : system.children)
    if (!unit && axis.is({"axis"}))
      unit = axis.child({"unit", "lengthunit"});
  return unit ? readLengthUnit(*unit, warnings) : std::nullopt;
}

/// Returns the unit of the vertical axis of a three-dimensional system in WKT2.
std::optional<Unit>
heightUnitOf(const WktNode& system, std::vector<std::string>& warnings)
{
  for (const WktNode& axis : system.children)
    if (axis.is({"axis"}) && axis.values.size() > 1 &&
        (lowerCase(axis.values[1]) == "up" || lowerCase(axis.values[1]) == "down"))
      return lengthUnitOf(axis, warnings);
  return std::nullopt;
}

unsigned
epsgCodeOf(const WktNode& system)
{
  constexpr std::size_t max_code = 999'999;
  const WktNode* id = system.child({"authority", "id"});
  if (!id || id->values.size() < 2 || lowerCase(id->values[0]) != "epsg")
    return 0;
  const std::size_t code = parseCount(id->values[1]).value_or(0);
  return code <= max_code ? static_cast<unsigned>(code) : 0;
}

bool
isAngular(const WktNode& system)
{
  const WktNode* axes = system.child({"cs"});
  return system.is({"geogcs", "geogcrs", "geographiccrs"}) ||
         (axes && !axes->values.empty() && lowerCase(axes->values[0]) == "ellipsoidal");
}

} // namespace

CoordinateSystem
readWkt(std::string_view text, std::vector<std::string>& warnings)
{
  text = text.substr(0, text.find('\0'));
  WktNode root;
  takeContent(text, root, 0);

  CoordinateSystem system;
  const WktNode* horizontal =
      root.find({"projcs", "projcrs", "projectedcrs", "derivedprojcrs"});
  if (!horizontal)
    horizontal = root.find({"geogcs",
                            "geogcrs",
                            "geographiccrs",
                            "geoccs",
                            "geodcrs",
                            "geodeticcrs",
                            "local_cs",
                            "engcrs",
                            "engineeringcrs"});
  if (horizontal) {
    system.horizontal =
        isAngular(*horizontal) ? degree : lengthUnitOf(*horizontal, warnings);
    system.vertical = heightUnitOf(*horizontal, warnings);
    system.horizontal_code = epsgCodeOf(*horizontal);
  }
  if (const WktNode* height =
          root.find({"vert_cs", "vertcs", "vertcrs", "verticalcrs"})) {
    system.vertical = lengthUnitOf(*height, warnings);
    system.vertical_code = epsgCodeOf(*height);
  }
  if (const WktNode* both = root.find({"compd_cs", "compoundcrs"}))
    system.compound_code = epsgCodeOf(*both);
  return system;
}

} // namespace vsa_pcl::io
