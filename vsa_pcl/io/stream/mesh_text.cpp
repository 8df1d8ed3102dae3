// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/mesh_text.h>

namespace vsa_pcl::io {

std::string_view
withoutComment(std::string_view line)
{
  std::size_t mark = line.find('#');
  // After a decimal point, # is part of a number, as in Microsoft's 1.#QNAN.
  while (mark != std::string_view::npos && mark > 0 && line[mark - 1] == '.')
    mark = line.find('#', mark + 1);
  return trimmed(line.substr(0, mark));
}

bool
readStatement(Input& input, Words& words)
{
  for (std::string_view line; input.readLine(line);)
    if (splitWords(withoutComment(line), words); !words.empty())
      return true;
  return false;
}

double
numberOf(const Input& input, std::string_view word)
{
  const auto number = parseDouble(word);
  if (!number)
    input.failAtLine(whyNoScalar(word));
  return *number;
}

std::array<double, 3>
vectorOf(const Input& input, const Words& words, std::size_t first)
{
  if (words.size() != first + 3)
    input.failAtLine("expected 3 values, found " +
                     std::to_string(words.size() - first));
  return {numberOf(input, words[first]),
          numberOf(input, words[first + 1]),
          numberOf(input, words[first + 2])};
}

} // namespace vsa_pcl::io
