// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/io/impl/vsa_file_description.h>

namespace pcl::vsa {

CloudInfo::CloudInfo() : CloudInfo(std::make_shared<detail::FileDescription>()) {}

CloudInfo::CloudInfo(std::shared_ptr<const detail::FileDescription> description)
: description_(std::move(description))
{}

Eigen::Vector3d
CloudInfo::getOrigin() const
{
  return toFile(Eigen::Vector3d::Zero());
}

Eigen::Vector3d
CloudInfo::toFile(const Eigen::Vector3d& point) const
{
  return (point + description_->origin)
      .cwiseQuotient(Eigen::Vector3d(1, 1, description_->z_scale));
}

Eigen::Vector3d
CloudInfo::fromFile(const Eigen::Vector3d& point) const
{
  return point.cwiseProduct(Eigen::Vector3d(1, 1, description_->z_scale)) -
         description_->origin;
}

const std::vector<std::uint16_t>&
CloudInfo::getClasses() const
{
  static const std::vector<std::uint16_t> none;
  const auto& classification = description_->view.classification;
  return classification ? classification->codes : none;
}

const std::vector<std::string>&
CloudInfo::getWarnings() const
{
  return description_->warnings;
}

} // namespace pcl::vsa
