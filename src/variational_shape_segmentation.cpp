// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/segmentation/impl/variational_shape_segmentation.hpp>

namespace pcl {

template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZ, Normal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZI, Normal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZRGB, Normal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZRGBA, Normal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointNormal, Normal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZINormal, Normal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZRGBNormal, Normal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointNormal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZINormal>;
template class PCL_EXPORTS VariationalShapeSegmentation<PointXYZRGBNormal>;

} // namespace pcl
