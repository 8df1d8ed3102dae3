// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/read_cloud.h>
#include <vsa_pcl/io/stream/input.h>

// One reader per format, and the steps that they share. A new format adds its reader
// here and its extensions to the list in read_cloud.cpp.
namespace vsa_pcl::io {

Table
readPcd(Input& input, const ReadOptions& options);

Table
readPly(Input& input, const ReadOptions& options);

Table
readObj(Input& input, const ReadOptions& options);

Table
readOff(Input& input, const ReadOptions& options);

Table
readStl(Input& input, const ReadOptions& options);

Table
readLas(Input& input, const ReadOptions& options);

Table
readKitti(Input& input, const ReadOptions& options);

Table
readPtx(Input& input, const ReadOptions& options);

Table
readPng(Input& input, const ReadOptions& options);

Table
readText(Input& input, const ReadOptions& options);

/// Renames the fields as the user asks, and takes their units from the old or new
/// names. Refuses the file if no fields are coordinates.
void
nameFields(const Input& input, const ReadOptions& options, std::vector<Field>& fields);

/// Refuses a header's number of points if it is zero or over the limit.
void
checkPointCount(const Input& input, std::size_t points);

/// Returns the advice "convert it with ..." for a file that ends in .laz or .e57.
std::string
adviceToConvert(const std::filesystem::path& path);

/// Reserves memory for `rows` rows, or for as many as the rest of the text can hold.
void
reserveTextRows(const Input& input, std::size_t rows, Table& table);

} // namespace vsa_pcl::io
