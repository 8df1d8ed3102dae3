// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/units.h>

#include <algorithm>
#include <cmath>

namespace vsa_pcl::io {
namespace {

struct NamedUnit {
  Unit unit;
  std::string_view name;
  std::string_view spellings; ///< In lower case, with no punctuation
};

constexpr NamedUnit named_units[] = {
    {metre, "m", "m metre metres meter meters"},
    {{0.001}, "mm", "mm millimetre millimetres millimeter millimeters"},
    {{0.01}, "cm", "cm centimetre centimetres centimeter centimeters"},
    {{1000}, "km", "km kilometre kilometres kilometer kilometers"},
    {{0.0254}, "in", "in inch inches"},
    {foot,
     "ft",
     "ft foot feet ift intlft intft internationalfeet internationalfoot "
     "footinternational footintl"},
    {us_foot,
     "us-ft",
     "usft ftus sft usfoot usfeet footus surveyft surveyfoot surveyfeet ussurveyft "
     "ussurveyfoot ussurveyfeet"},
    {degree, "degree", "deg degree degrees"}};

/// The relative tolerance for naming a unit. It allows for rounding in files, and still
/// separates the two feet.
constexpr double same_unit = 5e-7;
/// Units within this relative tolerance, such as the two feet, need no scaling: no
/// reported slope or area would change.
constexpr double same_scale = 1e-5;

/// Returns where the name's last part starts: at a bracket, or else at its
/// last separator.
std::size_t
lastPartOf(std::string_view name)
{
  const std::size_t bracket = name.find_first_of("([");
  return bracket != std::string_view::npos ? bracket : name.find_last_of("_ ./");
}

} // namespace

std::string
Unit::name() const
{
  for (const NamedUnit& named : named_units)
    if (std::abs(named.unit.metres - metres) <= same_unit * metres)
      return std::string(named.name);
  return toText(metres) + "m";
}

bool
contradict(const std::optional<Unit>& one, const std::optional<Unit>& other)
{
  constexpr double max_rounding = 1e-3;
  return one && other &&
         std::abs(one->metres - other->metres) > max_rounding * one->metres;
}

std::optional<Unit>
unitNamed(std::string_view name)
{
  std::string plain;
  for (const char c : lowerCase(name))
    if (isLetter(c) || isDigit(c))
      plain += c;
  Words spellings;
  for (const NamedUnit& named : named_units)
    if (splitWords(named.spellings, spellings);
        std::count(spellings.begin(), spellings.end(), plain) > 0)
      return named.unit;
  if (name.size() > 1 && name.back() == 'm')
    if (const auto metres = parseDouble(name.substr(0, name.size() - 1));
        metres && std::isnormal(*metres) && *metres > 0)
      return Unit{*metres};
  return std::nullopt;
}

std::optional<Unit>
unitInName(std::string_view name)
{
  if (const std::size_t last = lastPartOf(name); last != std::string_view::npos)
    return unitNamed(name.substr(last));
  const bool is_glued = name.find_first_of("xyzXYZ") == 0; // As in Zft
  return is_glued ? unitNamed(name.substr(1)) : std::nullopt;
}

std::string_view
withoutUnit(std::string_view name)
{
  return unitInName(name) ? name.substr(0, lastPartOf(name)) : name;
}

bool
CoordinateSystem::isMixed() const
{
  return horizontal && vertical && !horizontal->isDegrees() && !vertical->isDegrees() &&
         std::abs(vertical->metres / horizontal->metres - 1) > same_scale;
}

Eigen::Vector3d
CoordinateSystem::toFile(const Eigen::Vector3d& point) const
{
  return {point.x(), point.y(), point.z() / zScale()};
}

Plane
CoordinateSystem::toFile(const Plane& plane) const
{
  if (!isMixed())
    return plane;
  return {toFile(plane.centre),
          plane.normal.cwiseProduct(Eigen::Vector3d(1, 1, zScale())).normalized()};
}

void
CoordinateSystem::complete(const CoordinateSystem& other)
{
  horizontal = horizontal ? horizontal : other.horizontal;
  vertical = vertical ? vertical : other.vertical;
  horizontal_code = horizontal_code > 0 ? horizontal_code : other.horizontal_code;
  vertical_code = vertical_code > 0 ? vertical_code : other.vertical_code;
  compound_code = compound_code > 0 ? compound_code : other.compound_code;
}

std::optional<CoordinateSystem>
parseUnits(const std::vector<std::string>& names)
{
  if (names.empty())
    return CoordinateSystem();
  const auto horizontal = unitNamed(names.front());
  const auto vertical = unitNamed(names.back());
  if (names.size() > 2 || !horizontal || !vertical || horizontal->isDegrees() ||
      vertical->isDegrees())
    return std::nullopt;
  return CoordinateSystem{horizontal, vertical};
}

std::string
unitsLine(const char* comment, const CoordinateSystem& system)
{
  if (!system.isMixed())
    return {};
  return comment + ("units " + system.horizontal->name()) + " " +
         system.vertical->name() + "\n";
}

void
readUnitsLine(const Words& words, CoordinateSystem& system)
{
  if (words.size() == 3 && words[0] == "units" && unitNamed(words[1]) &&
      unitNamed(words[2]))
    system = {unitNamed(words[1]), unitNamed(words[2])};
}

} // namespace vsa_pcl::io
