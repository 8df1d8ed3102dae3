// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/ply/ply_record.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace vsa_pcl::io {

PlyRecord::PlyRecord(Input& input, PlyEncoding encoding, const PlyElement& element)
: input_(input)
, encoding_(encoding)
, element_(element)
, starts_(element.properties.size() + 1)
{}

bool
PlyRecord::next()
{
  if (items_read_ == element_.count || element_.properties.empty())
    return false;
  const bool is_text = encoding_ == PlyEncoding::Ascii;
  if (is_text ? !input_.readWords(words_) : input_.remaining() == 0)
    fail("the file ends after " + std::to_string(items_read_) + " of the " +
         std::to_string(element_.count) + " items of " + inQuotes(element_.name) +
         " that the header promises");
  words_read_ = 0;
  surplus_ = 0;

  // A last line without a line break may be truncated.
  const bool is_lenient = is_text && may_be_ragged_ && input_.lineWasEnded();
  std::size_t end = 0;
  for (std::size_t i = 0; i < element_.properties.size(); ++i) {
    const PlyProperty& property = element_.properties[i];
    const std::size_t size = sizeOf(property.type);
    std::size_t length = 1;
    if (property.length_type && !(is_lenient && words_read_ == words_.size()))
      length = readLength(*property.length_type);
    if (const std::size_t left = words_.size() - words_read_;
        is_lenient && length > left) {
      surplus_ -= static_cast<std::ptrdiff_t>(length - left);
      length = left;
    }
    for (std::size_t k = 0; k < length; ++k, end += size) {
      if (bytes_.size() < end + size) // A list's length is not trusted
        bytes_.resize(end + size);
      readValue(property.type, &bytes_[end]);
    }
    starts_[i + 1] = end;
  }
  if (words_read_ < words_.size() && may_be_ragged_)
    surplus_ = static_cast<std::ptrdiff_t>(words_.size() - words_read_);
  else if (words_read_ < words_.size())
    fail("expected " + std::to_string(words_read_) + " values for " +
         inQuotes(element_.name) + ", found " + std::to_string(words_.size()));
  ++items_read_;
  return true;
}

void
PlyRecord::fail(const std::string& cause) const
{
  if (encoding_ == PlyEncoding::Ascii)
    input_.failAtLine(cause);
  input_.failAtByte(cause);
}

void
PlyRecord::readValue(Scalar type, char* bytes)
{
  if (encoding_ != PlyEncoding::Ascii) {
    input_.read(bytes, sizeOf(type));
    if (encoding_ == PlyEncoding::BigEndian)
      std::reverse(bytes, bytes + sizeOf(type));
    return;
  }
  if (words_read_ == words_.size())
    fail(std::to_string(words_.size()) + " values are too few for " +
         inQuotes(element_.name));
  const std::string_view word = words_[words_read_++];
  if (!parseScalar(word, type, bytes))
    fail(whyNoScalar(word));
}

std::size_t
PlyRecord::readLength(Scalar type)
{
  std::array<char, sizeof(double)> bytes{};
  readValue(type, bytes.data());
  const double length = loadAsDouble(type, bytes.data());
  const auto max_length = static_cast<double>(input_.remaining() + words_.size());
  if (length < 0 || length > max_length || length != std::floor(length))
    fail("a list of " + toText(length) +
         " values cannot follow: the file is cut short or damaged");
  return static_cast<std::size_t>(length);
}

} // namespace vsa_pcl::io
