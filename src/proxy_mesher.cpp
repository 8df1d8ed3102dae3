// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/surface/impl/proxy_mesher.hpp>

namespace pcl {

template class PCL_EXPORTS ProxyMesher<PointXYZ>;
template class PCL_EXPORTS ProxyMesher<PointXYZI>;
template class PCL_EXPORTS ProxyMesher<PointXYZRGB>;
template class PCL_EXPORTS ProxyMesher<PointXYZRGBA>;
template class PCL_EXPORTS ProxyMesher<PointNormal>;
template class PCL_EXPORTS ProxyMesher<PointXYZINormal>;
template class PCL_EXPORTS ProxyMesher<PointXYZRGBNormal>;

} // namespace pcl
