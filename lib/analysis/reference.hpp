#pragma once

#include <string>
#include <vector>

#include "mesh/chord.hpp"

namespace steadfast {

/// The chord and the reference values in a line.
std::string reference_text(const ReferenceSettings& reference, const Domain& domain);

/// The doubts about a case that need no solution: those about its shape, and reference values that do not suit it.
std::vector<std::string> input_warnings_about(const ReferenceSettings& reference, const Domain& domain);

/// The chord of a lone body in an open stream, and otherwise the reference length.
double effective_chord(const ReferenceSettings& reference, const Domain& domain);

}  // namespace steadfast
