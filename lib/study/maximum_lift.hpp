#pragma once

#include "study/case_store.hpp"

namespace steadfast {

/// The maximum lift of a polar in the angle or the lift, from its converged points in their order, and what lies
/// between them. Nothing unless the polar has lower lifts on both sides.
std::optional<LiftPoint> maximum_lift(const std::vector<const CaseRecord*>& points);

}  // namespace steadfast
