// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/classes.h>
#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/field_names.h>

#include <algorithm>
#include <cmath>

namespace vsa_pcl::io {
namespace {

/// ASPRS's low and high noise.
bool
isNoiseClass(double number)
{
  return number == 7 || number == 18;
}

const Field*
findNamed(const Table& table, std::initializer_list<std::string_view> plain_names)
{
  for (const std::string_view name : plain_names)
    for (const Field& field : table.fields)
      if (field.count == 1 && plainName(field.name) == name)
        return &field;
  return nullptr;
}

} // namespace

std::optional<ClassChoice>
parseClasses(const std::vector<std::string>& words)
{
  ClassChoice choice;
  for (const std::string& word : words)
    if (word == "all")
      choice.all = true;
    else if (word == "withheld")
      choice.withheld = true;
    else if (const auto number = parseCount(word); number && *number <= UINT8_MAX)
      choice.classes.insert(static_cast<double>(*number));
    else
      return std::nullopt;
  return choice;
}

const Field*
findClassField(const Table& table)
{
  return findNamed(table, {"classification", "scalarclassification", "class"});
}

std::vector<bool>
findUnwanted(const Table& table, const ClassChoice& choice, const std::string& name)
{
  // In other formats, 7 may be any class of another scheme.
  if (choice.all || (choice.classes.empty() && !table.las))
    return {};
  const Field* classes = findClassField(table);
  if (classes == nullptr && !choice.classes.empty())
    throw FileError(name + ": -classes needs a field 'classification', which it lacks");
  const Field* withheld = choice.withheld ? nullptr : findNamed(table, {"withheld"});

  std::vector<bool> unwanted(table.size());
  for (std::size_t row = 0; row < table.size(); ++row) {
    const double number = classes ? table.value(row, *classes) : 0;
    const bool is_wanted =
        choice.classes.empty()
            ? !isNoiseClass(number)
            : !std::isnan(number) && choice.classes.count(number) > 0;
    // Noise is often withheld as well, and whoever asks for it means that too.
    unwanted[row] = !is_wanted || (withheld && !isNoiseClass(number) &&
                                   table.value(row, *withheld) != 0);
  }
  if (std::find(unwanted.begin(), unwanted.end(), true) == unwanted.end())
    return {};
  return unwanted;
}

bool
hasClassAmongOthers(const Table& table, double number)
{
  const Field* field = table.las ? findClassField(table) : nullptr;
  std::size_t count = 0;
  for (std::size_t row = 0; field && row < table.size(); ++row)
    count += table.value(row, *field) == number ? 1 : 0;
  return count > 0 && count < table.size();
}

std::vector<std::size_t>
findGroundRows(const Table& table, const std::vector<bool>& unwanted)
{
  const Field* classes = findClassField(table);
  const Field* withheld = findNamed(table, {"withheld"});
  std::vector<std::size_t> ground;
  std::vector<std::size_t> others;
  for (std::size_t row = 0; classes && row < unwanted.size(); ++row)
    if (const double number = table.value(row, *classes);
        unwanted[row] && !isNoiseClass(number) &&
        !(withheld && table.value(row, *withheld) != 0))
      (number == ground_class ? ground : others).push_back(row);
  return ground.empty() ? others : ground;
}

std::string
listClasses(const Table& table)
{
  constexpr std::size_t most = 32;
  const Field* field = findClassField(table);
  std::set<double> classes;
  for (std::size_t row = 0; field && row < table.size() && classes.size() < most; ++row)
    if (const double number = table.value(row, *field); !std::isnan(number))
      classes.insert(number);
  std::string list;
  for (const double number : classes)
    list += (list.empty() ? "" : ", ") + toText(number);
  return list;
}

} // namespace vsa_pcl::io
