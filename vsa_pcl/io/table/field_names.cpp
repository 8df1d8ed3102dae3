// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/field_names.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

/// The accepted plain names of each of three fields, in order of preference.
using Spellings = std::array<std::vector<std::string>, 3>;

/// A message lists at most this many of a file's fields.
constexpr std::size_t max_listed_fields = 8;

/// In a pattern, * stands for x, y and z, and # for 0, 1 and 2.
Spellings
spell(std::initializer_list<std::string_view> patterns)
{
  Spellings spellings;
  for (std::size_t axis = 0; axis < 3; ++axis)
    for (const std::string_view pattern : patterns) {
      std::string& name = spellings[axis].emplace_back(pattern);
      std::replace(name.begin(), name.end(), '*', "xyz"[axis]);
      std::replace(name.begin(), name.end(), '#', "012"[axis]);
    }
  return spellings;
}

Spellings
coordinateSpellings()
{
  Spellings names = spell({"*",
                           "*m",
                           "*mm",
                           "*ft",
                           "p*",
                           "pos*",
                           "*pos",
                           "position*",
                           "point*",
                           "points#",
                           "coord*",
                           "*coord",
                           "coordinate*",
                           "*coordinate",
                           "cartesian*"});
  names[0].insert(names[0].end(), {"easting", "east", "e"});
  names[1].insert(names[1].end(), {"northing", "north", "n"});
  names[2].insert(names[2].end(),
                  {"elevation", "elev", "height", "altitude", "alt", "h", "up"});
  return names;
}

std::optional<std::size_t>
findField(const std::vector<Field>& fields,
          const std::vector<std::string>& spellings,
          bool drop_units)
{
  std::optional<std::size_t> best;
  std::size_t best_rank = 2 * spellings.size();
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].count != 1)
      continue;
    if (fields[i].name == spellings.front()) // x wins over X
      return i;
    const std::string_view name = fields[i].name;
    const std::string plain = plainName(drop_units ? withoutUnit(name) : name);
    auto rank = static_cast<std::size_t>(
        std::find(spellings.begin(), spellings.end(), plain) - spellings.begin());
    if (rank == spellings.size())
      continue;
    // A plain name has only ASCII, so X must win over a Greek sigma followed by x.
    if (const std::string_view stem = name.substr(0, name.find_first_of("(["));
        std::any_of(stem.begin(), stem.end(), [](unsigned char c) { return c > 0x7F; }))
      rank += spellings.size();
    if (rank < best_rank) {
      best = i;
      best_rank = rank;
    }
  }
  return best;
}

std::optional<Triple>
findTriple(const std::vector<Field>& fields,
           const Spellings& spellings,
           bool may_have_units = false)
{
  Triple triple{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    auto field = findField(fields, spellings[axis], false);
    if (!field && may_have_units)
      field = findField(fields, spellings[axis], true);
    if (!field)
      return std::nullopt;
    triple[axis] = *field;
  }
  return triple;
}

} // namespace

std::optional<Triple>
findCoordinates(const std::vector<Field>& fields)
{
  static const Spellings spellings = coordinateSpellings();
  return findTriple(fields, spellings, true);
}

std::optional<Triple>
findNormals(const std::vector<Field>& fields)
{
  static const Spellings spellings = spell({"normal*",
                                            "n*",
                                            "normals*",
                                            "norm*",
                                            "nor*",
                                            "*normal",
                                            "*n",
                                            "normal#",
                                            "normals#",
                                            "scalarn*"});
  return findTriple(fields, spellings);
}

std::optional<Triple>
findColours(const std::vector<Field>& fields)
{
  static const Spellings spellings{{{"red", "r", "diffusered"},
                                    {"green", "g", "diffusegreen"},
                                    {"blue", "b", "diffuseblue"}}};
  return findTriple(fields, spellings);
}

std::string
plainName(std::string_view name)
{
  std::string plain;
  for (const char c : name.substr(0, name.find_first_of("([")))
    if (isLetter(c) || isDigit(c))
      plain += c;
  return lowerCase(plain);
}

std::string
whyNoCoordinates(const std::vector<Field>& fields)
{
  std::string listed;
  for (std::size_t i = 0; i < std::min(fields.size(), max_listed_fields); ++i)
    listed += " " + inQuotes(fields[i].name);
  if (fields.size() > max_listed_fields)
    listed += " ...";
  return "no coordinates x, y and z among the fields" + listed +
         "; name the fields in order with -columns, as in -columns id,x,y,z";
}

std::vector<std::size_t>
findColourFields(const std::vector<Field>& fields)
{
  std::vector<std::size_t> found;
  if (const auto channels = findColours(fields))
    found.assign(channels->begin(), channels->end());
  for (std::size_t i = 0; i < fields.size(); ++i)
    if (fields[i].name == "rgb" || fields[i].name == "rgba" ||
        (fields[i].name == "alpha" && !found.empty()))
      found.push_back(i);
  return found;
}

} // namespace vsa_pcl::io
