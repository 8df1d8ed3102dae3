// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/point_types.h>
#include <pcl/search/impl/box_tree.hpp>

namespace pcl::search {

template class PCL_EXPORTS BoxTree<PointXYZ>;
template class PCL_EXPORTS BoxTree<PointXYZI>;
template class PCL_EXPORTS BoxTree<PointXYZRGB>;
template class PCL_EXPORTS BoxTree<PointXYZRGBA>;
template class PCL_EXPORTS BoxTree<PointNormal>;
template class PCL_EXPORTS BoxTree<PointXYZINormal>;
template class PCL_EXPORTS BoxTree<PointXYZRGBNormal>;

} // namespace pcl::search
