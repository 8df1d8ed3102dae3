// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>

#include <utility>

namespace vsa_pcl {
namespace {

thread_local Supervision* own_supervision = nullptr;
thread_local const Supervision* host_supervision = nullptr;

} // namespace

Supervision::Supervision(const Context& context, Stage stage, double share)
: context_(context)
, outer_(std::exchange(own_supervision, context.on_progress ? this : nullptr))
, stage_(stage)
, share_(share)
{}

Supervision::~Supervision()
{
  own_supervision = outer_;
}

Supervision*
Supervision::current()
{
  return own_supervision;
}

Supervision::Guest::Guest(const Supervision* host)
{
  host_supervision = host;
}

Supervision::Guest::~Guest()
{
  host_supervision = nullptr;
}

void
Supervision::report(Stage stage, double share)
{
  stage_ = stage;
  share_ = share;
  try {
    // The callback may use the engine itself, and must not be called from there.
    const Context silent;
    const Supervision paused(silent, stage);
    if (is_cancelled_ || !context_.on_progress(stage, share))
      throw Cancelled();
  } catch (...) {
    is_cancelled_ = true;
    throw;
  }
  reported_at_ = Clock::now();
}

void
Progress::operator()(double share) const
{
  if (context_ == nullptr || !context_->on_progress)
    return;
  if (own_supervision != nullptr)
    own_supervision->report(stage_, whole(share));
  else if (!context_->on_progress(stage_, whole(share)))
    throw Cancelled();
}

void
checkCancelled()
{
  constexpr std::chrono::milliseconds pause{50};
  if (Supervision* own = own_supervision; own != nullptr) {
    if (Supervision::Clock::now() - own->reported_at_ > pause)
      own->report(own->stage_, own->share_);
  }
  else if (host_supervision != nullptr && host_supervision->is_cancelled_)
    throw Cancelled();
}

} // namespace vsa_pcl
