// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <boost/program_options/variables_map.hpp>

#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace vsa_pcl::cli {

/// A wrong command line, which ends a tool with status 2.
class UsageError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

struct Option {
  const char* name;
  const char* value; ///< What the help calls its value, or empty for a flag
  const char* help;
};

struct OptionGroup {
  const char* title;
  std::vector<Option> options;
};

/// The options as -help shows them.
std::string
describe(const std::vector<OptionGroup>& groups);

/// A parsed command line. Options take one dash or two. The constructor and every
/// getter throw a UsageError that names the option, and the getters give nothing for
/// one not given.
class Arguments {
public:
  Arguments(int argc, const char* const* argv, const std::vector<OptionGroup>& groups);

  /// The words that belong to no option.
  const std::vector<std::string>&
  files() const
  {
    return files_;
  }

  bool
  has(const std::string& name) const
  {
    return values_.count(name) > 0;
  }

  std::optional<std::string>
  text(const std::string& name) const;

  /// A value that must be one of the given words.
  std::optional<std::string>
  choice(const std::string& name, const std::vector<std::string>& words) const;

  /// A finite number.
  std::optional<double>
  number(const std::string& name) const;

  /// A finite number above zero. Zero itself is allowed on request.
  std::optional<double>
  positive(const std::string& name, bool or_zero = false) const;

  std::optional<int>
  integer(const std::string& name,
          int least,
          int most = std::numeric_limits<int>::max()) const;

  /// The items of a comma-separated list.
  std::vector<std::string>
  words(const std::string& name) const;

  /// Exactly this many finite numbers, separated by commas.
  std::vector<double>
  numbers(const std::string& name, std::size_t count) const;

  /// Whole numbers from zero, separated by commas.
  std::vector<int>
  indices(const std::string& name) const;

  [[noreturn]] void
  refuse(const std::string& name, const std::string& expected) const;

private:
  boost::program_options::variables_map values_;
  std::vector<std::string> files_;
};

using Names = std::vector<std::string>;

std::optional<std::string>
firstGiven(const Arguments& arguments, const Names& names);

/// Throws UsageError if an option of the first list is given with one of the second.
void
forbidTogether(const Arguments& arguments,
               const Names& these,
               const Names& those,
               const std::string& advice = "");

} // namespace vsa_pcl::cli
