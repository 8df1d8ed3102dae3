// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/tool.h>

#include <iostream>

namespace vsa_pcl::cli {

int
runTool(const Tool& tool, int argc, const char* const* argv)
{
  try {
    const Arguments arguments(argc, argv, tool.options);
    if (arguments.has("help"))
      std::cout << "Usage: " << tool.name << ' ' << tool.usage << "\n\n"
                << tool.purpose << '\n'
                << describe(tool.options);
    else if (arguments.has("version"))
      std::cout << tool.name << " " VSA_PCL_VERSION "\n";
    else
      tool.run(arguments);
    return 0;
  } catch (const UsageError& error) {
    std::cerr << tool.name << ": " << error.what() << "\nUsage: " << tool.name << ' '
              << tool.usage << "; -help lists the options\n";
    return 2;
  } catch (const std::bad_alloc&) {
    std::cerr << tool.name
              << ": there is not enough memory for this cloud with these options\n";
  } catch (const std::exception& error) {
    std::cerr << tool.name << ": " << error.what() << '\n';
  }
  return 1;
}

void
requireInputAndOutput(const Arguments& arguments)
{
  if (arguments.files().size() > 2)
    throw UsageError("'" + arguments.files()[2] +
                     "' is neither an option nor the input or output");
  if (arguments.files().size() < 2)
    throw UsageError("an input and an output file are needed");
}

} // namespace vsa_pcl::cli
