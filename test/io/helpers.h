// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/read_cloud.h>
#include <vsa_pcl/io/table/geometry.h>

#include <gmock/gmock.h>

#include <sstream>

namespace vsa_pcl::io::test {

using Rows = std::vector<std::array<double, 3>>;
using Names = std::vector<std::string>;

/// Also puts the content through exerciseReader(), and saves it as a seed for the
/// fuzzers if VSA_PCL_FUZZ_SEEDS names a folder.
Table
parse(const std::string& name, const std::string& content, const Names& columns = {});

Table
parseWith(const std::string& name,
          const std::string& content,
          const ReadOptions& options);

/// The message of the FileError that the action throws.
template <typename Action>
std::string
errorOf(Action action)
{
  try {
    action();
  } catch (const FileError& error) {
    return error.what();
  }
  return "no error";
}

inline void
expectRefusal(const std::string& name,
              const std::string& content,
              const std::string& cause)
{
  EXPECT_THAT(
      errorOf([&] { parse(name, content); }),
      testing::AllOf(testing::StartsWith(name + ": "), testing::HasSubstr(cause)));
}

/// The values' bytes, little endian.
template <typename... T>
std::string
bytesOf(T... values)
{
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  return bytes;
}

inline std::string
dataOf(const Table& table)
{
  return {table.data.begin(), table.data.end()};
}

inline Names
namesOf(const Table& table)
{
  Names names;
  for (const Field& field : table.fields)
    names.push_back(field.name);
  return names;
}

inline Rows
pointsOf(const Table& table)
{
  const Geometry geometry(table);
  Rows rows(table.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    Eigen::Vector3d::Map(rows[i].data()) = geometry.point(i);
  return rows;
}

/// Empty if the table has no normals.
inline Rows
normalsOf(const Table& table)
{
  const Geometry geometry(table);
  Rows rows(geometry.hasNormals() ? table.size() : 0);
  for (std::size_t i = 0; i < rows.size(); ++i)
    Eigen::Vector3d::Map(rows[i].data()) = geometry.normal(i).cast<double>();
  return rows;
}

} // namespace vsa_pcl::io::test
