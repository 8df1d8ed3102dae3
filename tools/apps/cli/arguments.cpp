// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/arguments.h>

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/program_options.hpp>

#include <charconv>
#include <cmath>
#include <sstream>

namespace vsa_pcl::cli {
namespace {

namespace po = boost::program_options;

template <typename Number>
std::optional<Number>
parse(const std::string& word)
{
  Number number{};
  const char* last = word.data() + word.size();
  const auto [end, error] =
      std::from_chars(word.data() + (word[0] == '+'), last, number);
  if (error != std::errc() || end != last || !std::isfinite(number))
    return std::nullopt;
  return number;
}

} // namespace

std::string
describe(const std::vector<OptionGroup>& groups)
{
  constexpr std::size_t help_column = 24;
  constexpr std::size_t line_width = 80;
  std::string text;
  for (const OptionGroup& group : groups) {
    text += std::string("\n") + group.title + ":\n";
    for (const Option& option : group.options) {
      std::string line = std::string("  -") + option.name + " " + option.value;
      std::istringstream help(option.help);
      for (std::string word; help >> word; line += " " + word) {
        if (line.size() + 1 + word.size() > line_width) {
          text += line + "\n";
          line.clear();
        }
        line.resize(std::max(line.size(), help_column), ' ');
      }
      text += line + "\n";
    }
  }
  return text;
}

Arguments::Arguments(int argc,
                     const char* const* argv,
                     const std::vector<OptionGroup>& groups)
{
  po::options_description known;
  for (const OptionGroup& group : groups)
    for (const Option& option : group.options)
      if (*option.value == '\0')
        known.add_options()(option.name == std::string("help") ? "help,h" : option.name,
                            "");
      else
        known.add_options()(option.name, po::value<std::string>(), "");

  namespace style = po::command_line_style;
  try {
    const po::parsed_options parsed =
        po::command_line_parser(argc, argv)
            .options(known)
            .style((style::unix_style | style::allow_long_disguise) &
                   ~style::allow_guessing)
            .run();
    po::store(parsed, values_);
    files_ = po::collect_unrecognized(parsed.options, po::include_positional);
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

void
Arguments::refuse(const std::string& name, const std::string& expected) const
{
  throw UsageError("-" + name + " takes " + expected + ", not '" + *text(name) + "'");
}

std::optional<std::string>
Arguments::text(const std::string& name) const
{
  if (!has(name))
    return std::nullopt;
  return values_[name].as<std::string>();
}

std::optional<std::string>
Arguments::choice(const std::string& name, const std::vector<std::string>& words) const
{
  if (has(name) && std::find(words.begin(), words.end(), *text(name)) == words.end())
    refuse(name, "one of " + boost::join(words, ", "));
  return text(name);
}

std::optional<double>
Arguments::number(const std::string& name) const
{
  if (!has(name))
    return std::nullopt;
  const std::optional<double> value = parse<double>(*text(name));
  if (!value)
    refuse(name, "a number, such as -1.5");
  return value;
}

std::optional<double>
Arguments::positive(const std::string& name, bool or_zero) const
{
  if (!has(name))
    return std::nullopt;
  const std::optional<double> number = parse<double>(*text(name));
  if (!number || *number < 0 || (*number == 0 && !or_zero))
    refuse(name,
           or_zero ? "a number from 0 up, such as 0.5"
                   : "a number above 0, such as 0.5");
  return number;
}

std::optional<int>
Arguments::integer(const std::string& name, int least, int most) const
{
  if (!has(name))
    return std::nullopt;
  const std::optional<int> number = parse<int>(*text(name));
  if (!number || *number < least || *number > most)
    refuse(name,
           "a whole number from " + std::to_string(least) + " to " +
               std::to_string(most));
  return number;
}

std::vector<std::string>
Arguments::words(const std::string& name) const
{
  std::vector<std::string> items;
  if (has(name))
    boost::split(items, values_[name].as<std::string>(), boost::is_any_of(","));
  return items;
}

std::vector<double>
Arguments::numbers(const std::string& name, std::size_t count) const
{
  const std::vector<std::string> items = words(name);
  std::vector<double> numbers;
  for (const std::string& item : items) {
    const std::optional<double> number = parse<double>(item);
    if (!number || items.size() != count)
      refuse(name, std::to_string(count) + " numbers with commas between them");
    numbers.push_back(*number);
  }
  return numbers;
}

std::vector<int>
Arguments::indices(const std::string& name) const
{
  std::vector<int> indices;
  for (const std::string& item : words(name)) {
    indices.push_back(parse<int>(item).value_or(-1));
    if (indices.back() < 0)
      refuse(name, "whole numbers from 0 up with commas between them");
  }
  return indices;
}

std::optional<std::string>
firstGiven(const Arguments& arguments, const Names& names)
{
  for (const std::string& name : names)
    if (arguments.has(name))
      return name;
  return std::nullopt;
}

void
forbidTogether(const Arguments& arguments,
               const Names& these,
               const Names& those,
               const std::string& advice)
{
  const auto one = firstGiven(arguments, these);
  const auto other = firstGiven(arguments, those);
  if (one && other)
    throw UsageError("-" + *one + " and -" + *other + " exclude each other" + advice);
}

} // namespace vsa_pcl::cli
