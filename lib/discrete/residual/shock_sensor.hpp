#pragma once

#include "discrete/residual/kernels.hpp"
#include "physics/flux/shock_fix.hpp"

namespace steadfast {

/// Reads the pressures round the two cells of face k for the shock fix. `across` compares each cell's neighbours on
/// the line through the face, and `along` those beside it, which differ where the face crosses a shock's front.
template <class T>
class ShockSensor {
 public:
  ShockSensor(const KernelContext& context, int axis, int k)
      : fields_(context.fields),
        metrics_(context.metrics),
        axis_(axis),
        right_(k),
        step_(context.frame.step(axis)),
        side_(context.frame.step(1 - axis)) {}

  T across() const { return strength(step_); }
  /// At an irregular node the face's two cells would not agree on their neighbours, and so not on the flux.
  T along() const { return strength(side_) * (1.0 - metrics_.get<Value<T>>(irregular_planes + axis_, right_)); }

  // Positive where those are, and much cheaper.
  T margin_across() const { return margin(step_); }
  T margin_along() const { return margin(side_); }

 private:
  T pressure(int cell) const { return fields_.get<T>(p_plane, cell); }

  T strength(int step) const {
    const auto in_cell = [&](int k) { return shock_fix::strength(pressure(k - step), pressure(k + step)); };
    return shock_fix::either(in_cell(right_ - step_), in_cell(right_));
  }

  T margin(int step) const {
    const auto in_cell = [&](int k) { return shock_fix::margin(pressure(k - step), pressure(k + step)); };
    return larger(in_cell(right_ - step_), in_cell(right_));
  }

  Fields fields_;
  MetricView metrics_;
  int axis_, right_, step_, side_;
};

}  // namespace steadfast
