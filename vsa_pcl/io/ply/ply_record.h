// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/ply/ply_header.h>

namespace vsa_pcl::io {

/// One item of a PLY element. Its values are in this machine's byte order, whatever
/// the file's encoding.
class PlyRecord {
public:
  /// The input and the element must outlive the record.
  PlyRecord(Input& input, PlyEncoding encoding, const PlyElement& element);

  /// Reads the next item, or returns false if the element has no more.
  bool
  next();

  /// Returns the values of the property with this index.
  std::string_view
  bytes(std::size_t property) const
  {
    return {bytes_.data() + starts_[property],
            starts_[property + 1] - starts_[property]};
  }

  /// Returns the values of all properties, without the lengths of lists.
  std::string_view
  bytes() const
  {
    return {bytes_.data(), starts_.back()};
  }

  /// From now on, a line of text may have more or fewer values than its item. The item
  /// then ends with the line.
  void
  allowRaggedLines()
  {
    may_be_ragged_ = true;
  }

  /// Returns the number of extra values on this item's line, which is negative if
  /// values are missing.
  std::ptrdiff_t
  surplus() const
  {
    return surplus_;
  }

  /// Refuses the file at this item.
  [[noreturn]] void
  fail(const std::string& cause) const;

private:
  void
  readValue(Scalar type, char* bytes);

  std::size_t
  readLength(Scalar type);

  Input& input_;
  PlyEncoding encoding_;
  const PlyElement& element_;
  std::size_t items_read_ = 0;
  Words words_;
  std::size_t words_read_ = 0;
  bool may_be_ragged_ = false;
  std::ptrdiff_t surplus_ = 0;
  std::vector<char> bytes_;
  std::vector<std::size_t> starts_;
};

} // namespace vsa_pcl::io
