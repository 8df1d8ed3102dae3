// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/paper/paper_method.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>

namespace vsa_pcl {

Segmentation
segment(const CloudView& input,
        const Settings& settings,
        Search& search,
        const Progress& progress)
{
  validate(settings, input);
  progress(Stage::neighbours, 0);
  Labelling labelling = settings.paper.isChosen()
                            ? runPaperMethod(input, settings, search, progress)
                            : runPlaneMethod(input, settings, search, progress);
  Segmentation result = summarise(std::move(labelling), input, settings);
  progress(Stage::regions, 1);
  return result;
}

} // namespace vsa_pcl
