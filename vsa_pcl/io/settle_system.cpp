// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/settle_system.h>
#include <vsa_pcl/io/table/epsg.h>
#include <vsa_pcl/io/table/field_names.h>

namespace vsa_pcl::io {
namespace {

using Warnings = std::vector<std::string>;

/// Returns the file's declaration, completed by the units in its fields' names.
CoordinateSystem
systemOfFile(const Table& table, bool user_gave_unit, Warnings& warnings)
{
  const auto [x, y, z] = *findCoordinates(table.fields);
  const std::vector<Field>& fields = table.fields;
  CoordinateSystem system = table.system;
  if (!user_gave_unit && !system.horizontal && fields[x].unit && fields[y].unit &&
      fields[x].unit->name() != fields[y].unit->name())
    warnings.push_back("x is in " + fields[x].unit->name() + " and y in " +
                       fields[y].unit->name() +
                       ", but both are taken to be in the first");
  system.complete({fields[x].unit ? fields[x].unit : fields[y].unit, fields[z].unit});
  return system;
}

/// Returns the user's CRS with its units, completed from the file's declaration.
CoordinateSystem
overrule(CoordinateSystem file, const ReadOptions& options, Warnings& warnings)
{
  CoordinateSystem crs = options.crs;
  crs.complete(unitsOfCodes(crs));
  const auto compare = [&](const char* axes, const auto& ours, const auto& theirs) {
    if (!options.units.horizontal && contradict(ours, theirs))
      warnings.push_back(std::string("the file has ") + axes + " in " + theirs->name() +
                         ", but -crs names a system in " + ours->name() +
                         ", which is used");
  };
  compare("x and y", crs.horizontal, file.horizontal);
  compare("z", crs.vertical, file.vertical);
  if (crs.horizontal_code != file.horizontal_code ||
      (crs.vertical_code > 0 && crs.vertical_code != file.vertical_code))
    file.compound_code = 0;
  if (crs.compound_code > 0)
    file.horizontal_code = file.vertical_code = 0;
  if (file.horizontal && file.horizontal->isDegrees())
    file.horizontal.reset();
  crs.complete(file);
  return crs;
}

void
dropContradictedCodes(CoordinateSystem& system, Warnings& warnings)
{
  for (unsigned* code :
       {&system.horizontal_code, &system.vertical_code, &system.compound_code}) {
    const CoordinateSystem implied = unitsOfCode(*code);
    const bool is_horizontal = code != &system.vertical_code &&
                               contradict(implied.horizontal, system.horizontal);
    if (!is_horizontal && !contradict(implied.vertical, system.vertical))
      continue;
    warnings.push_back("EPSG:" + std::to_string(*code) + " has " +
                       (is_horizontal ? "x and y in " + implied.horizontal->name()
                                      : "z in " + implied.vertical->name()) +
                       ", but the cloud's unit is " +
                       (is_horizontal ? system.horizontal : system.vertical)->name() +
                       "; the code is dropped, and -crs can name the right one");
    *code = system.compound_code = 0;
  }
}

} // namespace

void
settleCoordinateSystem(const std::string& name,
                       const ReadOptions& options,
                       Table& table)
{
  Warnings warnings;
  CoordinateSystem declared =
      systemOfFile(table, options.units.horizontal.has_value(), warnings);
  if (options.crs.hasCode())
    declared = overrule(declared, options, warnings);
  CoordinateSystem& system = table.system = options.units;
  system.complete(declared);
  dropContradictedCodes(system, warnings);
  // Where z is in metres, x and y nearly always are.
  if (!system.horizontal && system.vertical && system.vertical->name() != metre.name())
    warnings.push_back("z is in " + system.vertical->name() +
                       ", but the unit of x and y is unknown; if it differs, name "
                       "both, as in -units m," +
                       system.vertical->name());
  for (const std::string& warning : warnings)
    table.warnings.push_back(std::string(name).append(": ").append(warning));
}

} // namespace vsa_pcl::io
