#pragma once

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// The state in the variables that users read.
FlowField field_of(const Residual& residual, Vec state);

/// Sets the state from a field of the same parts that was solved for another flow. Velocity keeps its ratio to the
/// free stream's, and pressure its coefficient; what the field lacks is the free stream's.
void set_state(const Residual& residual, const FlowField& field, const FlowSettings& origin, Vec state);

/// The unknowns of a vector as arrays named "1", "2" and so on, and back; null if the arrays are not this flow's.
FlowField::Arrays arrays_of(const Residual& residual, Vec vector);
OwnedVec vector_of(const Residual& residual, const FlowField::Arrays& arrays);

/// The nodes and the variables of all ranks' parts, on every rank, as one part for each block. Collective.
FlowField whole_field(MPI_Comm comm, const FlowField& field);

}  // namespace steadfast
