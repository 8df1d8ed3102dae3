// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/words.h>

#include <istream>
#include <memory>

namespace vsa_pcl::io {

/// A file or a buffer that is parsed as lines, bytes or both. It tracks the remaining
/// size, so that a parser can check a header's counts before it allocates, and the
/// position, so that an error can name the line or byte. Every error is a FileError.
class Input {
public:
  /// The stream must be binary and able to seek.
  Input(std::istream& stream, std::string name);

  const std::string&
  name() const
  {
    return name_;
  }

  /// For a format that starts with text, before anything is read: drops a byte-order
  /// mark, decodes UTF-16 and UTF-32, and finds out how lines end.
  void
  expectText();

  /// Goes back to the first line.
  void
  rewind();

  /// Reads the next line, or returns false at the end. The view is valid until the
  /// next read.
  bool
  readLine(std::string_view& line);

  /// Reads the words of the next line that is not blank, or returns false at the end.
  bool
  readWords(Words& words);

  /// The number of the line last read, from 1.
  std::size_t
  lineNumber() const
  {
    return line_number_;
  }

  /// Returns whether the line last read ended with a line break. That of a truncated
  /// file does not.
  bool
  lineWasEnded() const
  {
    return line_was_ended_;
  }

  std::size_t
  remaining() const
  {
    return unread_ + (end_ - next_);
  }

  void
  read(char* bytes, std::size_t count);

  /// For a binary format: goes to this byte, which must be in the file or at its end.
  void
  seek(std::size_t byte);

  /// Refuses the file unless `count` items of `item_bytes` each follow. `items` names
  /// them in the message.
  void
  expectItems(std::size_t count,
              std::size_t item_bytes,
              const std::string& items) const;

  /// Checks the size as expectItems does, and reads the items.
  std::vector<char>
  readBlock(std::size_t count, std::size_t item_bytes, const std::string& items);

  /// Reads to the end, and refuses anything but zeros and white space on the way.
  void
  expectOnlyPadding(const std::string& cause);

  /// Returns a message such as "name: line 7: text".
  std::string
  atLine(std::size_t line, const std::string& text) const;

  [[noreturn]] void
  fail(const std::string& cause) const;

  /// Throws an error at the line last read or, if no line was read, at the next byte.
  [[noreturn]] void
  failHere(const std::string& cause) const;

  /// Throws an error at the line last read.
  [[noreturn]] void
  failAtLine(const std::string& cause) const;

  [[noreturn]] void
  failAtLine(std::size_t line, const std::string& cause) const;

  [[noreturn]] void
  failAtByte(const std::string& cause) const;

  [[noreturn]] void
  failAtByte(std::size_t byte, const std::string& cause) const;

private:
  void
  readStream(char* bytes, std::size_t count);

  /// Moves what is left of the buffer to its front, and fills the rest.
  void
  refill();

  std::string_view
  buffered() const
  {
    return {buffer_.data() + next_, end_ - next_};
  }

  std::istream* stream_;
  std::unique_ptr<std::istream> decoded_;
  std::string name_;
  std::size_t size_ = 0;
  std::size_t text_start_ = 0; ///< Past the byte-order mark
  std::size_t unread_ = 0;     ///< Bytes still in the stream
  std::vector<char> buffer_;
  std::size_t next_ = 0;
  std::size_t end_ = 0;
  char line_break_ = '\n';
  std::size_t line_number_ = 0;
  bool line_was_ended_ = true;
};

} // namespace vsa_pcl::io
