// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/classes.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/field_names.h>

#include <algorithm>
#include <cmath>

namespace vsa_pcl::io {
namespace {

const Field*
findNamed(const Table& table, std::initializer_list<std::string_view> plain_names)
{
  for (const std::string_view name : plain_names)
    for (const Field& field : table.fields)
      if (field.count == 1 && plainName(field.name) == name)
        return &field;
  return nullptr;
}

const Field*
findClassField(const Table& table)
{
  return findNamed(table, {"classification", "scalarclassification", "class"});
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
      choice.classes.insert(static_cast<int>(*number));
    else
      return std::nullopt;
  return choice;
}

std::shared_ptr<const Classification>
readClassification(const Table& table)
{
  const Field* classes = findClassField(table);
  if (classes == nullptr)
    return nullptr;
  const Field* withheld = findNamed(table, {"withheld"});
  Classification result{std::vector<std::uint16_t>(table.size()),
                        std::vector<bool>(withheld ? table.size() : 0),
                        table.las != nullptr};
  for (std::size_t row = 0; row < table.size(); ++row) {
    const double code = table.value(row, *classes);
    result.codes[row] = code >= 0 && code <= UINT8_MAX && code == std::floor(code)
                            ? static_cast<std::uint16_t>(code)
                            : Classification::other;
    if (withheld)
      result.withheld[row] = table.value(row, *withheld) != 0;
  }
  return std::make_shared<const Classification>(std::move(result));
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
