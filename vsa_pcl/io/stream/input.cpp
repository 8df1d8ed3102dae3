// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/io/stream/encoding.h>
#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/stream/limits.h>
#include <vsa_pcl/io/stream/reserve.h>

#include <algorithm>
#include <sstream>

namespace vsa_pcl::io {
namespace {

/// A block grows in steps of this size, so that the zeroed memory is still in the cache
/// when the file's bytes overwrite it.
constexpr std::size_t block_step = std::size_t{1} << 18;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
/// Zero, white space, and the end-of-file mark of DOS.
constexpr std::string_view padding{"\0 \t\r\n\x1A", 6};

} // namespace

Input::Input(std::istream& stream, std::string name)
: stream_(&stream)
, name_(std::move(name))
{
  const std::streamoff size = stream.seekg(0, std::ios::end).tellg();
  if (size < 0)
    fail("cannot find its size; save a pipe's data to a file first");
  size_ = static_cast<std::size_t>(size);
  rewind();
}

void
Input::expectText()
{
  if (const auto encoding = findWideEncoding(buffered())) {
    const std::vector<char> wide = readBlock(size_, 1, "bytes");
    const std::string text = toUtf8({wide.data(), wide.size()}, *encoding);
    decoded_ = std::make_unique<std::istringstream>(text);
    stream_ = decoded_.get();
    size_ = text.size();
    rewind();
  }
  while (startsWith(buffered(), utf8_mark)) {
    next_ += utf8_mark.size();
    text_start_ = next_;
  }
  constexpr auto none = std::string_view::npos;
  if (buffered().find('\n') == none && buffered().find('\r') != none)
    line_break_ = '\r';
}

void
Input::rewind()
{
  buffer_.resize(std::min(size_ - text_start_, max_line_bytes) + 1);
  line_number_ = 0;
  seek(text_start_);
}

void
Input::seek(std::size_t byte)
{
  stream_->seekg(static_cast<std::streamoff>(byte));
  unread_ = size_ - byte;
  next_ = end_ = 0;
  refill();
}

bool
Input::readLine(std::string_view& line)
{
  if (remaining() == 0)
    return false;
  ++line_number_;
  std::size_t length = buffered().find(line_break_);
  if (length == std::string_view::npos) {
    refill();
    length = buffered().find(line_break_);
  }
  line_was_ended_ = length != std::string_view::npos;
  line = buffered().substr(0, length);
  if (line.size() > max_line_bytes)
    failAtLine("the line is longer than " + std::to_string(max_line_bytes) + " bytes");
  next_ += line.size() + (line_was_ended_ ? 1 : 0);
  if (remaining() == 0) // Some editors leave padding after the last line
    line = line.substr(0, line.find_last_not_of(padding) + 1);
  return true;
}

bool
Input::readWords(Words& words)
{
  for (std::string_view line; readLine(line);)
    if (splitWords(line, words); !words.empty())
      return true;
  return false;
}

void
Input::read(char* bytes, std::size_t count)
{
  if (count > remaining())
    failAtByte("the file is cut short, or a count in its header is too large");
  const std::size_t ready = buffered().copy(bytes, count);
  next_ += ready;
  if (ready < count) {
    readStream(bytes + ready, count - ready);
    if (count < block_step) // More small reads will follow
      refill();
  }
}

void
Input::expectItems(std::size_t count,
                   std::size_t item_bytes,
                   const std::string& items) const
{
  if (item_bytes > 0 && count > remaining() / item_bytes)
    failAtByte("the header promises " + std::to_string(count) + " " + items +
               ", but only " + std::to_string(remaining() / item_bytes) +
               " follow: the file is cut short, or the count is wrong");
}

std::vector<char>
Input::readBlock(std::size_t count, std::size_t item_bytes, const std::string& items)
{
  expectItems(count, item_bytes, items);
  const std::size_t total = count * item_bytes;
  std::vector<char> block;
  reserveLarge(block, total);
  while (block.size() < total) {
    const std::size_t done = block.size();
    block.resize(std::min(total, done + block_step));
    read(block.data() + done, block.size() - done);
  }
  return block;
}

void
Input::expectOnlyPadding(const std::string& cause)
{
  while (remaining() > 0) {
    refill();
    const std::size_t length = buffered().find_first_not_of(padding);
    next_ += std::min(length, buffered().size());
    if (length != std::string_view::npos)
      failAtByte(cause);
  }
}

std::string
Input::atLine(std::size_t line, const std::string& text) const
{
  return name_ + ": line " + std::to_string(line) + ": " + text;
}

void
Input::fail(const std::string& cause) const
{
  throw FileError(name_ + ": " + cause);
}

void
Input::failAtLine(const std::string& cause) const
{
  failAtLine(std::max<std::size_t>(line_number_, 1), cause);
}

void
Input::failAtLine(std::size_t line, const std::string& cause) const
{
  throw FileError(atLine(line, cause));
}

void
Input::failAtByte(const std::string& cause) const
{
  failAtByte(size_ - remaining(), cause);
}

void
Input::failAtByte(std::size_t byte, const std::string& cause) const
{
  fail("byte " + std::to_string(byte) + ": " + cause);
}

void
Input::failHere(const std::string& cause) const
{
  if (line_number_ > 0)
    failAtLine(cause);
  failAtByte(cause);
}

void
Input::readStream(char* bytes, std::size_t count)
{
  checkCancelled();
  if (!stream_->read(bytes, static_cast<std::streamsize>(count)))
    failAtByte("reading failed");
  unread_ -= count;
}

void
Input::refill()
{
  std::memmove(buffer_.data(), buffer_.data() + next_, end_ - next_);
  end_ -= next_;
  next_ = 0;
  const std::size_t count = std::min(unread_, buffer_.size() - end_);
  readStream(buffer_.data() + end_, count);
  end_ += count;
}

} // namespace vsa_pcl::io
